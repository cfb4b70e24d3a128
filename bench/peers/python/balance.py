"""The actuarial balance of the cohort model in docs/payg.md."""

import numpy as np

from common import Array, Job, moving_sum, ones
from deviations import Deviations
from economy import PAST, Economy
from normals import Normals
from population import DISABLED, EARNING, OLDEST, PENSIONS, Population


class Balance:
    """Gives the balance, the unfunded obligation and the last cost rate."""

    def __init__(self, job: Job, size: int, normals: Normals) -> None:
        self.scenario = scenario = job["Scenario"]
        scheme, n = scenario["scheme"], scenario["years"]
        years = scenario["first_year"] + np.arange(n, dtype=np.float64)
        self.normals = normals
        self.deviations = Deviations(scenario["uncertainty"], n, size)
        self.economy = Economy(job, years, size)
        self.population = Population(job, years, size)

        wage = scenario["economy"]["wage"] / scenario["money_unit"]
        disability = scheme["disability"]
        self.scales = {
            key: rate * np.array([[row[key]] for row in job["Calibration"]])
            for key, rate in {
                "payroll": wage,
                "old_age_cost": wage * scheme["replacement_rate"],
                "disability_cost": wage * disability["replacement_rate"],
                "contributions": scheme["contribution_rate"],
                "benefit_tax": scheme["benefit_tax"],
            }.items()}
        self.net_cost = 1 - self.scales["benefit_tax"][:, 0]
        window = disability["wage_years"]
        self.averaging = moving_sum(n + window - 1, window) / window
        self.averaging *= self.scales["disability_cost"]
        self.bases = ones(n + len(self.population.pensioners), size)
        self.payroll, self.cost, self.x, self.y = ones(4, n, size)
        self.each_year = ones(n)
        self.results = ones(3, size)

    def set_bases(self) -> None:
        """A cohort's benefit is its base times last year's prices."""
        e, lag = self.economy, self.scenario["scheme"]["wage_lag"]

        def back(index: Array, years: int) -> Array:
            return index[::-1][years - 1:years - 1 + len(self.bases)]

        np.multiply(back(e.prices, lag), back(e.real_wages, lag),
                    out=self.bases)
        self.bases /= back(e.prices, 1)

    def set_flows(self) -> None:
        e, people = self.economy, self.population
        payroll, cost, x, sums = self.payroll, self.cost, self.x, people.sums
        np.add(sums[1:, EARNING], sums[:-1, EARNING + 1], out=payroll)
        payroll *= e.prices[PAST:]
        payroll *= e.real_wages[PAST:]
        payroll /= e.people_per_worker
        payroll *= self.scales["payroll"]

        np.multiply(sums[:-1, OLDEST], people.oldest_claiming, out=cost)
        cost *= self.bases[::-1][1:len(cost) + 1]
        cost += sums[1:, PENSIONS]
        cost += sums[:-1, PENSIONS + 1]
        cost *= e.prices[PAST - 1:-1]
        cost *= self.scales["old_age_cost"]

        recent = e.real_wages[-self.averaging.shape[1]:]
        np.matmul(self.averaging, recent, out=x)
        x *= np.add(sums[1:, DISABLED], sums[:-1, DISABLED + 1], out=self.y)
        x *= e.prices[PAST:]
        x *= e.prevalence
        cost += x

    def run(self) -> Array:
        e, payroll, cost = self.economy, self.payroll, self.cost
        e.run(self.deviations.run(self.normals))
        self.set_bases()
        self.population.run(e.hazards, e.migration, e.fertility, self.bases)
        self.set_flows()

        balance, unfunded, cost_rate = self.results
        np.divide(cost[-1], payroll[-1], out=cost_rate)
        target = np.divide(cost[-1], cost[-2], out=balance)
        target *= cost[-1]
        target *= e.closing[-1]
        payroll *= e.discount
        cost *= e.discount
        np.matmul(self.net_cost, cost, out=unfunded)
        rates, total = self.scales["contributions"][:, 0], self.x[0]
        unfunded -= np.matmul(rates, payroll, out=total)
        unfunded -= self.scenario["reserve"]
        balance += unfunded
        balance /= np.matmul(self.each_year, payroll, out=total)
        balance *= -1
        return self.results
