"""Normal draws from SFC64, the fastest of NumPy's bit generators."""

from typing import Protocol

import numpy as np

from common import Array, ones


class Normals(Protocol):
    name: str

    def fill(self, out: Array) -> None:
        """Fills a contiguous array of even size."""


class Ziggurat:
    """NumPy's own method, which is scalar."""

    name = "ziggurat"

    def __init__(self) -> None:
        self.random = np.random.Generator(np.random.SFC64(1))

    def fill(self, out: Array) -> None:
        self.random.standard_normal(out=out)


class BoxMuller:
    """Faster wherever NumPy has vector code for log, sin and cos."""

    name = "Box-Muller"

    def __init__(self) -> None:
        self.random = np.random.Generator(np.random.SFC64(1))
        self.scratch = ones(16384)

    def fill(self, out: Array) -> None:
        flat, piece = out.reshape(-1), 2 * self.scratch.size
        for first in range(0, flat.size, piece):  # to stay in the cache
            pairs = flat[first:first + piece].reshape(2, -1)
            self.random.random(out=pairs)
            radius, angle = pairs
            cosine = self.scratch[:angle.size]
            np.log(radius, out=radius)
            radius *= -2
            np.sqrt(radius, out=radius)
            angle *= 2 * np.pi
            np.cos(angle, out=cosine)
            np.sin(angle, out=angle)
            angle *= radius
            radius *= cosine
