"""The loops of loops_numpy, each fused into one pass by Numba."""

from typing import Any, Callable, TypeVar, cast

import numba
import numpy as np

from common import Array, Job
from loops_numpy import column

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    jit = numba.njit(fastmath=True, error_model="numpy", cache=True)
    return cast(Function, jit(function))


@compiled
def draw(out: Array) -> None:
    for i in range(out.size):
        out[i] = np.random.standard_normal()


@compiled
def load(draws: Array, sector: Array, drifts: Array, by_sector: Array,
         by_own: Array) -> None:
    for f in range(len(draws)):
        row, drift, common, own = draws[f], drifts[f], by_sector[f], by_own[f]
        for p in range(len(row)):
            row[p] = drift + common * sector[p] + own * row[p]


@compiled
def pay(paid: Array, values: Array, growth: Array, floors: Array) -> None:
    for f in range(len(values)):
        for p in range(values.shape[1]):
            value, gross = values[f, p], growth[f, p]
            paid[0, p] += value * max(floors[0, p] - gross, 0.0)
            paid[1, p] += value * max(floors[1, p] - gross, 0.0)
            values[f, p] = value * gross


@compiled
def top_up(paid: Array, past: Array, values: Array, reserves: Array,
           growth: Array, floor: Array, weights: Array) -> None:
    for f in range(len(values)):
        weight = weights[f]
        for p in range(len(paid)):
            grown = values[f, p] * growth[f, p]
            credited = max(past[f, p] * floor[p], grown)
            left = reserves[f, p] * growth[f, p] - (credited - grown)
            past[f, p] = credited
            reserves[f, p] = max(left, 0.0)
            paid[p] += weight * max(-left, 0.0)


class Polar:
    """Numba's own normal generator."""

    name = "Numba's polar"

    def fill(self, out: Array) -> None:
        draw(out.reshape(-1))


class NumbaLoops:
    def __init__(self, job: Job, size: int) -> None:
        self.weights = column(job, "Weight")
        self.loadings = [
            column(job, key) for key in ("Drift", "BySector", "ByOwn")]

    def grow(self, draws: Array, sector: Array) -> None:
        load(draws, sector, *self.loadings)
        # Debian's Numba lacks SVML, so its own exp is scalar.
        np.exp(draws, out=draws)

    def pay(self, paid: Array, values: Array, growth: Array,
            floors: Array) -> None:
        pay(paid, values, growth, floors)

    def top_up(self, paid: Array, past: Array, values: Array,
               reserves: Array, growth: Array, floor: Array) -> None:
        top_up(paid, past, values, reserves, growth, floor, self.weights)
