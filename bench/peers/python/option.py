"""The option to exchange one fund for its sector, less a spread."""

import numpy as np

from common import Array, Job, ones
from normals import Normals


class Option:
    def __init__(self, job: Job, size: int, normals: Normals) -> None:
        fund, a = job["Funds"][0], job["SectorVolatility"]
        self.loadings = np.array([
            [a, 0, -a * a / 2 - job["Floors"]["Alpha"]],
            [fund["BySector"], fund["ByOwn"], fund["Drift"]],
        ])
        self.normals = normals
        self.draws = ones(3, size)
        self.prices = ones(2, size)

    def run(self) -> Array:
        self.normals.fill(self.draws[:2])
        np.matmul(self.loadings, self.draws, out=self.prices)
        sector, fund = np.exp(self.prices, out=self.prices)
        np.maximum(sector, fund, out=sector)
        sector -= fund
        return self.prices[:1]
