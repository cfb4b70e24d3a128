"""Ages every cohort, and adds them up as payroll and costs weigh them."""

import numpy as np
from scipy.linalg.blas import dger

from common import Array, Job
from tables import AGES, dying, reaching, read

SEXES = ["female", "male"]
# The rows of Population.sums. The next row after each of the first three
# is the same sum as next year opens.
EARNING, DISABLED, MOTHERS, OLDEST = 0, 2, 4, 6


def halves(profile: Array, last: int) -> list[Array]:
    """A year's mean is half of its closing count and half of its opening."""
    older = np.minimum(np.arange(last + 1) + 1, last)
    return [profile[:last + 1] / 2, profile[older] / 2]


class Population:
    """Rows are cohorts, so nobody is moved: the ages slide along them."""

    def __init__(self, job: Job, years: Array, size: int) -> None:
        scenario, folder = job["Scenario"], job["Folder"]
        people, scheme = scenario["population"], scenario["scheme"]
        ages = read(folder, people["ages"])
        self.opening = np.column_stack([ages[sex] for sex in SEXES])
        self.last = last = len(self.opening) - 1
        self.set_demography(job, years)

        mothers = reaching(people["fertility"])
        weights = np.array([
            *halves(reaching(scenario["economy"]["earnings"]), last),
            *halves(reaching(scheme["disability"]["ages"]), last),
            *halves(mothers / mothers.sum(), last), AGES[:last + 1] == last,
        ])
        by_sex = np.stack([weights, weights], axis=2)
        by_sex[MOTHERS:MOTHERS + 2, :, 1] = 0
        self.youngest = int(np.flatnonzero(weights.any(axis=0))[0])
        self.weights = by_sex[:, self.youngest:].reshape(len(weights), -1)

        self.retiring = scheme["benefit_age"] - 1
        claiming = np.array(halves(reaching(scheme["claiming"], 1), last))
        self.claiming = claiming[:, self.retiring:].copy()
        # The open group takes the benefit of the cohort that joins it.
        self.oldest_claiming, self.claiming[1, -1] = claiming[1, -1], 0

        self.counts = np.empty((len(years) + last + 1, 2, size))
        self.survival = np.empty((2 * (last + 2), size))
        self.pensioners = np.empty((last + 1 - self.retiring, size))
        self.births = np.empty(size)
        # By years gone. Pensions are as the year closes and the next opens.
        self.sums = np.empty((len(years) + 1, len(weights), size))
        self.pensions = np.empty((len(years) + 1, 2, size))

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
        np.dot(self.weights, people[self.youngest:].reshape(
            -1, self.births.size), out=self.sums[gone])
        old, pensioners = people[self.retiring:], self.pensioners
        np.add(old[:, 0], old[:, 1], out=pensioners)
        pensioners *= bases[first:first + len(old)]
        np.dot(self.claiming, pensioners, out=self.pensions[gone])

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
            rows *= np.dot(self.surviving[t], hazards[t], out=survival)
            # BLAS adds an outer product in one pass, where NumPy takes two.
            dger(1, migration[t], self.arrivals,
                 a=rows[:len(self.arrivals)].T, overwrite_a=True)
            people[last] += people[last + 1]
            self.add_up(t + 1, bases)
            np.add(sums[t, MOTHERS + 1], sums[t + 1, MOTHERS], out=births)
            births *= fertility[t]
            people[0] += np.multiply(survival[:2], births, out=survival[:2])
