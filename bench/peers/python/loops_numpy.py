"""The work of each fund in each step. Arrays are by fund and path."""

from typing import Protocol

import numpy as np

from common import Array, Job, ones


class Loops(Protocol):
    weights: Array

    def grow(self, draws: Array, sector: Array) -> None:
        """Turns the funds' own draws into discounted gross returns."""

    def pay(self, paid: Array, values: Array, growth: Array,
            floors: Array) -> None:
        """Adds each floor's shortfall to paid, then grows the values."""

    def top_up(self, paid: Array, past: Array, values: Array,
               reserves: Array, growth: Array, floor: Array) -> None:
        """Tests the window from past, which becomes the new values."""


def column(job: Job, key: str) -> Array:
    return np.array([fund[key] for fund in job["Funds"]], dtype=np.float64)


class NumPyLoops:
    def __init__(self, job: Job, size: int) -> None:
        self.weights = column(job, "Weight")
        self.by_own = column(job, "ByOwn")[:, None]
        self.loadings = np.column_stack(
            [column(job, "Drift"), column(job, "BySector")])
        self.each_fund = ones(len(self.weights))
        self.factors = ones(2, size)
        self.scratch = ones(len(self.weights), size)
        self.totals = ones(2, size)

    def grow(self, draws: Array, sector: Array) -> None:
        self.factors[1] = sector
        np.matmul(self.loadings, self.factors, out=self.scratch)
        draws *= self.by_own
        draws += self.scratch
        np.exp(draws, out=draws)

    def pay(self, paid: Array, values: Array, growth: Array,
            floors: Array) -> None:
        # The shortfall is max(floor, growth) - growth, which saves a pass.
        for floor, total in zip(floors, self.totals):
            np.maximum(growth, floor, out=self.scratch)
            np.einsum("fp,fp->p", self.scratch, values, out=total)
        paid += self.totals
        values *= growth
        paid -= np.matmul(self.each_fund, values, out=self.totals[0])

    def top_up(self, paid: Array, past: Array, values: Array,
               reserves: Array, growth: Array, floor: Array) -> None:
        reserves *= growth
        growth *= values
        past *= floor
        np.maximum(past, growth, out=past)
        gap = np.subtract(past, growth, out=growth)
        covered = np.minimum(gap, reserves, out=self.scratch)
        reserves -= covered
        gap -= covered
        paid += np.matmul(self.weights, gap, out=self.totals[0])
