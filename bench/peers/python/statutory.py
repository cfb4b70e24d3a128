"""Chile's rule, tested monthly over a rolling window, at a constant rate."""

import numpy as np

from common import Array, Job, moving_sum, ones
from loops_numpy import Loops
from normals import Normals


class Statutory:
    def __init__(self, job: Job, size: int, normals: Normals,
                 loops: Loops) -> None:
        self.job, self.normals, self.loops = job, normals, loops
        window, funds = job["Rule"]["Window"], len(loops.weights)
        self.windows = moving_sum(job["Steps"], window)
        self.windows *= job["SectorVolatility"] * 12 / window
        self.sector = ones(job["Steps"], size)
        self.average, self.floors = ones(2, len(self.windows), size)
        self.ring = ones(window, funds, size)  # of unit values
        self.reserves, self.growth = ones(2, funds, size)
        self.paid = ones(1, size)

    def set_floors(self) -> None:
        """Gives each test its least discounted growth over the window."""
        rule, a = self.job["Rule"], self.job["SectorVolatility"]
        rate, average, floors = self.job["Rate"], self.average, self.floors
        np.matmul(self.windows, self.sector, out=average)
        average += rate - 12 * a * a / 2
        np.exp(average, out=average)
        np.abs(np.subtract(average, 1, out=floors), out=floors)
        floors *= 1 - rule["Share"]
        np.maximum(floors, rule["Spread"], out=floors)
        np.subtract(average, floors, out=floors)
        floors *= np.exp(-rate)
        np.power(floors, rule["Window"] / 12, out=floors)

    def run(self) -> Array:
        self.normals.fill(self.sector)
        self.set_floors()
        ring, growth, window = self.ring, self.growth, len(self.ring)
        ring[0].fill(1)
        self.paid.fill(0)
        for month, draw in enumerate(self.sector):
            self.normals.fill(growth)
            self.loops.grow(growth, draw)
            values, past = ring[month % window], ring[(month + 1) % window]
            test = month + 1 - window
            if test < 0:
                np.multiply(values, growth, out=past)
                continue
            if test == 0:  # until now the reserve has moved with the fund
                share = self.job["Rule"]["Reserve"]
                np.multiply(values, share, out=self.reserves)
            self.loops.top_up(self.paid[0], past, values, self.reserves,
                              growth, self.floors[test])
        return self.paid
