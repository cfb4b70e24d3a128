"""Ages every cohort, and adds them up as payroll and costs weigh them."""

import numpy as np
from scipy.linalg.blas import dger

from common import Array, Job, ones
from tables import AGES, dying, reaching, read

SEXES = ["female", "male"]
# The rows of Population.sums, as a year closes. After each but the last
# comes the same sum as the next year opens.
EARNING, DISABLED, MOTHERS, PENSIONS, OLDEST = 0, 2, 4, 6, 8


def halves(profile: Array, last: int) -> list[Array]:
    """A year's mean is half of its closing count and half of its opening."""
    older = np.minimum(np.arange(last + 1) + 1, last)
    return [profile[:last + 1] / 2, profile[older] / 2]


def trimmed(rows: list[Array]) -> tuple[slice, Array]:
    """The ages at which some row is not 0, and the rows at those ages."""
    used = np.flatnonzero(np.any(rows, axis=0))
    ages = slice(used[0], used[-1] + 1)
    return ages, np.array([row[ages] for row in rows])


class Population:
    """Rows are cohorts, so nobody is moved: the ages slide along them."""

    def __init__(self, job: Job, years: Array, size: int) -> None:
        scenario, folder = job["Scenario"], job["Folder"]
        people, scheme = scenario["population"], scenario["scheme"]
        ages = read(folder, people["ages"])
        self.opening = np.column_stack([ages[sex] for sex in SEXES])
        self.last = last = len(self.opening) - 1
        self.set_demography(job, years)

        self.working, weights = trimmed([
            *halves(reaching(scenario["economy"]["earnings"]), last),
            *halves(reaching(scheme["disability"]["ages"]), last)])
        self.weights = np.repeat(weights, len(SEXES), axis=1)
        shape = reaching(people["fertility"])
        self.fertile, self.bearing = trimmed(halves(shape / shape.sum(), last))

        self.retiring = scheme["benefit_age"] - 1
        claiming = np.array(halves(reaching(scheme["claiming"], 1), last))
        self.claiming = claiming[:, self.retiring:].copy()
        # The open group takes the benefit of the cohort that joins it.
        self.oldest_claiming, self.claiming[1, -1] = claiming[1, -1], 0

        self.counts = ones(len(years) + last + 1, 2, size)
        self.survival = ones(2 * (last + 2), size)
        self.pensioners = ones(last + 1 - self.retiring, size)
        self.births = ones(size)
        self.sums = ones(len(years) + 1, OLDEST + 1, size)  # by years gone

    def set_demography(self, job: Job, years: Array) -> None:
        people, last = job["Scenario"]["population"], self.last
        deaths = read(job["Folder"], people["mortality"])
        q = np.stack([dying(deaths, s, years, last) for s in SEXES], axis=2)
        surviving = np.stack([np.ones_like(q), -q], axis=3)
        born = np.array([1, people["boys_per_girl"]])
        surviving[:, 0] *= born[:, None] / born.sum()
        self.surviving = surviving.reshape(len(years), -1, 2)
        table = read(job["Folder"], people["migration"])
        arrivals = np.column_stack([
            np.interp(AGES[:last + 1], table["age"], table[sex], 0, 0)
            for sex in SEXES])
        self.arrivals = np.trim_zeros(arrivals.ravel(), "b") / arrivals.sum()

    def add_up(self, gone: int, bases: Array) -> None:
        first = len(self.surviving) - gone
        people = self.counts[first:first + self.last + 1]
        sums = self.sums[gone]
        working = people[self.working].reshape(-1, self.births.size)
        np.matmul(self.weights, working, out=sums[:MOTHERS])
        np.matmul(self.bearing, people[self.fertile, 0],
                  out=sums[MOTHERS:PENSIONS])
        old, pensioners = people[self.retiring:], self.pensioners
        np.add(old[:, 0], old[:, 1], out=pensioners)
        sums[OLDEST] = pensioners[-1]
        pensioners *= bases[first:first + len(old)]
        np.matmul(self.claiming, pensioners, out=sums[PENSIONS:OLDEST])

    def run(self, hazards: Array, migration: Array, fertility: Array,
            bases: Array) -> None:
        """Each hazard follows a row of ones. Bases run youngest first."""
        years, last, sums = len(self.surviving), self.last, self.sums
        survival, births = self.survival, self.births
        self.counts[:years] = 0
        self.counts[years:] = self.opening[:, :, None]
        self.add_up(0, bases)
        for t in range(years):
            people = self.counts[years - 1 - t:years - t + last + 1]
            rows = people.reshape(survival.shape)
            rows *= np.matmul(self.surviving[t], hazards[t], out=survival)
            # BLAS adds an outer product in one pass, where NumPy takes two.
            dger(1, migration[t], self.arrivals,
                 a=rows[:len(self.arrivals)].T, overwrite_a=True)
            people[last] += people[last + 1]
            self.add_up(t + 1, bases)
            np.add(sums[t, MOTHERS + 1], sums[t + 1, MOTHERS], out=births)
            births *= fertility[t]
            people[0] += np.multiply(survival[:2], births, out=survival[:2])
