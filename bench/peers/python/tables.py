"""Reads a cohort model's files and profiles. None of this is timed."""

from pathlib import Path

import numpy as np

from common import Array

Table = dict[str, Array]
# Life tables run far past the population's last age.
AGES = np.arange(131)


def read(folder: str, name: str) -> Table:
    lines = Path(folder, name).read_text().splitlines()
    header, *rows = (line for line in lines if not line.startswith("#"))
    columns = np.loadtxt(rows, delimiter=",", unpack=True)
    return {
        title.removesuffix(" (%)"): values / (100 if "%" in title else 1)
        for title, values in zip(header.split(","), columns)
    }


def by_year(table: Table, years: Array) -> Table:
    return {key: np.interp(years, table["year"], table[key]) for key in table}


def reaching(points: dict[str, float], beyond: float = 0) -> Array:
    """A profile's mean over the year in which a cohort reaches each age."""
    ages, values = [int(age) for age in points], list(points.values())
    now, before = (np.interp(AGES - back, ages, values, left=0, right=beyond)
                   for back in (0, 1))
    return (now + before) / 2


def dying(table: Table, sex: str, years: Array, last: int) -> Array:
    """The share of each cohort that dies, by year and closing age.

    One more column is for those already in the open group at the last age.
    """
    given = np.unique(table["year"])
    log_q = np.array([
        np.interp(AGES, table["age"][rows], np.log(table[sex][rows]))
        for rows in table["year"] == given[:, None]
    ])
    q = np.exp([np.interp(years, given, at_age) for at_age in log_q.T]).T
    survivors = np.cumprod(1 - q, axis=1)
    alive = np.hstack([np.ones((len(years), 1)), survivors[:, :-1]])
    lived = survivors + np.where(AGES == 0, 0.1, 0.5) * (alive - survivors)
    staying = lived[:, last + 1:].sum(axis=1)
    return 1.0 - np.column_stack([
        lived[:, 0], lived[:, 1:last + 1] / lived[:, :last],
        staying / (staying + lived[:, last]),
    ])
