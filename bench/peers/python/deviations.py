"""The assumptions' deviations from their central paths."""

from typing import Any

import numpy as np

from common import Array, ones
from normals import Normals

SOURCES = ["fertility", "mortality", "migration", "unemployment",
           "inflation", "interest", "wages", "disability"]
LAGS = 4


def coefficients(uncertainty: dict[str, Any]) -> tuple[Array, Array]:
    """Loadings on the last LAGS years' values, and on two years' draws."""
    n, index = len(SOURCES), SOURCES.index
    on_values, on_errors = np.zeros((n, LAGS, n)), np.zeros((n, 2, n))
    same_year, correlations = np.eye(n), np.eye(n)
    for i, source in enumerate(SOURCES):
        equation = uncertainty[source]
        lags = {source: equation.get("ar", []), **equation.get("lags", {})}
        for other, terms in lags.items():
            on_values[i, LAGS - len(terms):, index(other)] = terms[::-1]
        for other, term in equation.get("same_year", {}).items():
            same_year[i, index(other)] = -term
        on_errors[i, :, i] = *equation.get("ma", [0]), 1
        on_errors[i] *= equation["std_dev"]
    for pair in uncertainty["correlations"]:
        i, j = index(pair["of"]), index(pair["with"])
        correlations[i, j] = correlations[j, i] = pair["value"]
    on_draws = on_errors @ np.linalg.cholesky(correlations)
    solved = np.linalg.inv(same_year)
    return solved @ on_values.reshape(n, -1), solved @ on_draws.reshape(n, -1)


class Deviations:
    def __init__(self, uncertainty: dict[str, Any], years: int,
                 size: int) -> None:
        n = len(SOURCES)
        self.on_values, self.on_draws = coefficients(uncertainty)
        self.draws = ones(1 + years, n, size)
        self.values = ones(LAGS + years, n, size)
        self.draws[0] = self.values[:LAGS] = 0
        self.steps = [
            (self.values[LAGS + t], self.values[t:LAGS + t].reshape(-1, size),
             self.draws[t:t + 2].reshape(-1, size)) for t in range(years)]
        self.errors = ones(n, size)
        self.by_source = dict(zip(SOURCES, self.values[LAGS:].swapaxes(0, 1)))
        reached = np.arange(1, years + 1) / uncertainty["mean_years"]
        self.ramps = {
            source: np.minimum(reached, 1)[:, None] * spread
            for source in SOURCES
            if (spread := uncertainty[source]["mean_std_dev"])}
        self.means = ones(len(self.ramps), size)
        self.scratch = ones(years, size)

    def run(self, normals: Normals) -> dict[str, Array]:
        """Returns each source by year and path, for the caller to reuse."""
        normals.fill(self.draws[1:])
        for now, earlier, draws in self.steps:
            np.matmul(self.on_values, earlier, out=now)
            now += np.matmul(self.on_draws, draws, out=self.errors)
        normals.fill(self.means)
        for (source, ramp), mean in zip(self.ramps.items(), self.means):
            self.by_source[source] += np.multiply(ramp, mean, out=self.scratch)
        return self.by_source
