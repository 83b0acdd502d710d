"""`heffter verify` on a CSV file, as a whole process."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import HEFFTER, best_times, process
from heffter_core import build, write

# Full arrays of 10^6 cells and of ten times as many.
SHAPES = {"square": ((1000, 1000), (3164, 3160)), "tall": ((250_000, 4), (2_500_000, 4))}


def run() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        for shape, sizes in SHAPES.items():
            paths = [Path(folder, f"{m}.csv") for m, _ in sizes]
            for path, (m, n) in zip(paths, sizes, strict=True):
                write(build(m, n, n, m), path)
            small, large = best_times(*(process(HEFFTER, "verify", str(path)) for path in paths))
            yield f"{shape} CSV of 10^6 cells: {small:.2f} s; of 10^7: {large / small:.1f}× that"
