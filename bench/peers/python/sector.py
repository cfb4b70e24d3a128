"""A fixed and a relative floor, at constant or Hull-White rates."""

import numpy as np

from common import Array, Job, ones
from loops_numpy import Loops
from normals import Normals


def interest_loadings(rates: dict[str, float], years: int) -> Array:
    """Each year's interest is linear in the draws, three to a year."""
    sector, other, detail = np.eye(3 * years).reshape(3, years, -1)
    rho = rates["Correlation"]
    shocks = rho * sector + np.sqrt(1 - rho * rho) * other
    loadings = rates["ByShock"] * shocks + rates["ByOwn"] * detail
    state = np.zeros(3 * years)
    for integral, shock in zip(loadings, shocks):
        integral += rates["Carry"] * state
        state += rates["Volatility"] * shock - rates["Speed"] * integral
    return np.asarray(loadings)


class Sector:
    def __init__(self, job: Job, size: int, normals: Normals,
                 loops: Loops) -> None:
        self.job, self.normals, self.loops = job, normals, loops
        years, rates = job["Steps"], job["Rates"]
        self.expected = np.array(job["Interest"])[:, None]
        self.loadings = interest_loadings(rates, years) if rates else None
        self.draws = ones(3 * years if rates else years, size)
        self.interest = np.repeat(self.expected, size, axis=1)
        self.floors = ones(years, 2, size)
        self.spread, self.share = ones(2, years, size)
        self.values, self.growth = ones(2, len(loops.weights), size)
        self.paid = ones(2, size)
        self.set_fixed_floors()

    def set_fixed_floors(self) -> None:
        minimum = self.job["Floors"]["Minimum"]
        np.subtract(minimum, self.interest, out=self.share)
        np.exp(self.share, out=self.floors[:, 0])

    def set_relative_floors(self, sector: Array) -> None:
        terms, a = self.job["Floors"], self.job["SectorVolatility"]
        beta, spread, share = terms["Beta"], self.spread, self.share
        np.multiply(self.interest, beta - 1, out=share)
        share += np.multiply(sector, beta * a, out=spread)
        share -= (beta * a) ** 2 / 2 + terms["Capital"]
        np.multiply(sector, a, out=spread)
        spread -= a * a / 2 + terms["Alpha"] + terms["Capital"]
        np.exp(np.minimum(spread, share, out=share), out=self.floors[:, 1])

    def run(self) -> Array:
        # What the funds share is worked out for all years at once.
        self.normals.fill(self.draws)
        sector = self.draws[:len(self.floors)]
        if self.loadings is not None:
            np.matmul(self.loadings, self.draws, out=self.interest)
            self.interest += self.expected
            self.set_fixed_floors()
        self.set_relative_floors(sector)
        self.values[:] = self.loops.weights[:, None]
        self.paid.fill(0)
        for draw, floors in zip(sector, self.floors):
            self.normals.fill(self.growth)
            self.loops.grow(self.growth, draw)
            self.loops.pay(self.paid, self.values, self.growth, floors)
        return self.paid
