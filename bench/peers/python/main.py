"""Runs the job on standard input with the library that the argument names.

It answers as bench/peers_programs.go describes.
"""

import json
import sys
import time
from functools import partial
from typing import Callable

import numpy as np

from balance import Balance
from common import Array, Block, Job
from loops_numpy import Loops, NumPyLoops
from normals import BoxMuller, Normals, Ziggurat
from option import Option
from sector import Sector
from statutory import Statutory

# The sizes that are tried, in paths. With a power of 2, every row of an
# array would compete for the same few sets of the cache.
BLOCKS = [136, 264, 392, 520, 776, 1032, 2056, 4104, 16392]
# The least time given to trying each setting.
TRIAL_SECONDS = 0.04


def candidates(library: str, job: Job) -> dict[str, Callable[[], Block]]:
    generators: list[Callable[[], Normals]] = [BoxMuller, Ziggurat]
    loops: Callable[[Job, int], Loops] = NumPyLoops
    if library == "numba":
        from loops_numba import NumbaLoops, Polar
        loops = NumbaLoops
        generators.append(Polar)

    def build(size: int, generator: Callable[[], Normals]) -> Block:
        if job["Model"] == "balance":
            return Balance(job, size, generator())
        if job["Model"] == "option":
            return Option(job, size, generator())
        if job["Model"] == "statutory":
            return Statutory(job, size, generator(), loops(job, size))
        return Sector(job, size, generator(), loops(job, size))

    return {
        f"{generator().name}, blocks of {size}":
            partial(build, size, generator)
        for generator in generators for size in BLOCKS
    }


def seconds_per_path(block: Block) -> float:
    """The best of at least three runs, which leaves out any compiling."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < TRIAL_SECONDS:
        start = time.process_time()
        paths = block.run().shape[1]
        times.append(time.process_time() - start)
    return min(times) / paths


def simulate(block: Block, paths: int) -> tuple[Array, float]:
    quantities, size = block.run().shape  # compiles, and touches the memory
    samples = np.ones((quantities, -(-paths // size) * size))
    start = time.process_time()
    for first in range(0, paths, size):
        samples[:, first:first + size] = block.run()
    seconds = time.process_time() - start
    return samples[:, :paths], seconds * paths / samples.shape[1]


def main() -> None:
    # Larger buffers make NumPy copy the operands that it broadcasts.
    np.setbufsize(16)
    job = json.load(sys.stdin)
    builders = candidates(sys.argv[1], job)
    setting = job["Setting"] or min(
        builders, key=lambda name: seconds_per_path(builders[name]()))
    samples, seconds = simulate(builders[setting](), job["Paths"])
    print(json.dumps({"Seconds": seconds, "Setting": setting}), flush=True)
    sys.stdout.buffer.write(samples.tobytes())


if __name__ == "__main__":
    main()
