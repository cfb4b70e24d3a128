"""Turns deviations into indexes and rates, for all years at once."""

import numpy as np

from common import Array, Job, ones
from tables import by_year, read

# The years of history that benefits in payment reach back.
PAST = 45


class Economy:
    """Arrays are by year and path, and the indexes start PAST years early."""

    def __init__(self, job: Job, years: Array, size: int) -> None:
        scenario, folder, n = job["Scenario"], job["Folder"], len(years)
        self.uncertainty = scenario["uncertainty"]
        assumptions = by_year(read(folder, scenario["assumptions"]), years)
        self.central = {k: v[:, None] for k, v in assumptions.items()}
        history = by_year(read(folder, scenario["economy"]["history"]),
                          years[0] + np.arange(-PAST, 0))
        self.prices, self.real_wages = ones(2, PAST + n, size)
        for index, key in ((self.prices, "inflation"),
                           (self.real_wages, "real_wage_growth")):
            levels = np.cumprod(1 + history[key])
            index[:PAST] = levels[:, None] / levels[-1]
        # cumsum is scalar, so running sums are matrix products.
        self.falling = -np.tri(n)
        share = self.uncertainty["repricing"]
        self.repricing = np.tril(share * (1 - share) ** np.subtract.outer(
            years, years))
        self.hazards = ones(n, 2, size)
        self.x, self.closing, self.discount = ones(3, n, size)

    def compound(self, index: Array, deviation: Array, key: str) -> None:
        np.add(deviation, 1 + self.central[key], out=index[PAST:])
        for before, now in zip(index[PAST - 1:], index[PAST:]):
            now *= before

    def run(self, deviations: dict[str, Array]) -> None:
        d, central, x = deviations, self.central, self.x
        self.compound(self.prices, d["inflation"], "inflation")
        self.compound(self.real_wages, d["wages"], "real_wage_growth")
        np.matmul(self.falling, d["mortality"], out=x)
        np.exp(x, out=self.hazards[:, 1])

        d["interest"] += d["inflation"]
        gross = np.matmul(self.repricing, d["interest"], out=self.discount)
        gross += 1 + central["interest"]
        np.matmul(self.falling, np.log(gross, out=x), out=self.closing)
        np.exp(self.closing, out=self.closing)
        np.sqrt(gross, out=gross)
        self.discount *= self.closing  # flows fall at mid-year

        odds = np.exp(d["unemployment"], out=d["unemployment"])
        odds *= central["unemployment"] / (1 - central["unemployment"])
        self.people_per_worker = np.add(odds, 1, out=odds)
        self.prevalence = np.exp(d["disability"], out=d["disability"])
        self.prevalence *= central["disability"]
        self.migration, self.fertility = d["migration"], d["fertility"]
        self.migration += central["migration"]
        self.fertility += central["fertility"]
        bounds = self.uncertainty["fertility"]
        self.fertility.clip(bounds["min"], bounds["max"], out=self.fertility)
