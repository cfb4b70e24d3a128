"""The types that the Python peers share."""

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


def moving_sum(length: int, window: int) -> Array:
    """The matrix that adds up each whole window of a series."""
    ones = np.tri(length) - np.tri(length, k=-window)
    return ones[window - 1:]
