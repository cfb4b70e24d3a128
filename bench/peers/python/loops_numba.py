"""The loops of loops_numpy, each fused into one pass by Numba."""

from typing import Any, Callable, TypeVar, cast

import numba
import numpy as np
from llvmlite import binding

from common import Array, Job
from loops_numpy import column

# By default LLVM leaves a loop scalar if over 8 pairs of arrays may overlap.
binding.set_option("", "--runtime-memory-check-threshold=32")

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    jit = numba.njit(fastmath=True, error_model="numpy", cache=True)
    return cast(Function, jit(function))


@compiled
def draw(out: Array) -> None:
    for i in range(out.size):
        out[i] = np.random.standard_normal()


# This Numba vectorises a loop over paths only in a function of its own.
@compiled
def load_fund(draws: Array, sector: Array, drift: float, by_sector: float,
              by_own: float) -> None:
    for p in range(len(draws)):
        draws[p] = drift + by_sector * sector[p] + by_own * draws[p]


@compiled
def load(draws: Array, sector: Array, drifts: Array, by_sector: Array,
         by_own: Array) -> None:
    for f in range(len(draws)):
        load_fund(draws[f], sector, drifts[f], by_sector[f], by_own[f])


@compiled
def pay_fund(fixed_paid: Array, relative_paid: Array, values: Array,
             growth: Array, fixed: Array, relative: Array) -> None:
    for p in range(len(values)):
        value, gross = values[p], growth[p]
        fixed_paid[p] += value * max(fixed[p] - gross, 0.0)
        relative_paid[p] += value * max(relative[p] - gross, 0.0)
        values[p] = value * gross


@compiled
def pay(paid: Array, values: Array, growth: Array, floors: Array) -> None:
    for f in range(len(values)):
        pay_fund(paid[0], paid[1], values[f], growth[f], floors[0], floors[1])


@compiled
def top_up_fund(paid: Array, past: Array, values: Array, reserves: Array,
                growth: Array, floor: Array, weight: float) -> None:
    for p in range(len(paid)):
        grown = values[p] * growth[p]
        credited = max(past[p] * floor[p], grown)
        left = reserves[p] * growth[p] - (credited - grown)
        past[p] = credited
        reserves[p] = max(left, 0.0)
        paid[p] += weight * max(-left, 0.0)


@compiled
def top_up(paid: Array, past: Array, values: Array, reserves: Array,
           growth: Array, floor: Array, weights: Array) -> None:
    for f in range(len(values)):
        top_up_fund(paid, past[f], values[f], reserves[f], growth[f], floor,
                    weights[f])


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
