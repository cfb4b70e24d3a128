"""The types that the Python peers share."""

import math
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# The fields are those of type job in bench/job.go.
Job = dict[str, Any]


class Block(Protocol):
    """A model with memory for a fixed number of paths."""

    def run(self) -> Array:
        """Simulates new paths, and returns them by quantity and path."""


def ones(*shape: int) -> Array:
    """Starts on a cache line, which np.ones does not, for faster vectors."""
    size = math.prod(shape)
    memory = np.ones(size + 8)
    first = -memory.ctypes.data % 64 // 8
    return memory[first:first + size].reshape(shape)


def moving_sum(length: int, window: int) -> Array:
    """The matrix that adds up each whole window of a series."""
    band = np.tri(length) - np.tri(length, k=-window)
    return band[window - 1:]
