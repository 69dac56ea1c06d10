"""SciPy's sides of the particle and transform benchmarks. It takes a case and a size, and prints "key value" pairs."""

import sys
import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import fft
from scipy.spatial import cKDTree

T = TypeVar("T")
Array = NDArray[np.float64]


def best(runs: int, work: Callable[[], T]) -> tuple[float, T]:
    """The least time of several runs, and the last result."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def uniform(count: int, seed: int) -> Array:
    """The numbers of Eddy's side, from the Lehmer generator with the multiplier 48271."""
    values = np.empty(count)
    for i in range(count):
        seed = seed * 48271 % 2147483647
        values[i] = seed / 2147483647
    return values


def search(count: int, nearest: bool) -> str:
    """Builds the tree and searches it. Its quickest radius search lists each pair once, where Eddy lists it twice."""
    points = np.column_stack([uniform(count, 12345), uniform(count, 987654321)])

    def work() -> int:
        tree = cKDTree(points, balanced_tree=False)
        if nearest:
            return int(np.asarray(tree.query(points, k=9, workers=-1)[1])[:, 8].sum())
        return 2 * len(tree.query_pairs(3 / count**0.5 * (1 + 1e-9), output_type="ndarray"))

    seconds, checksum = best(3, work)
    return f"seconds {seconds} checksum {checksum}"


def transform(n: int, periodic: bool) -> str:
    """Solves Poisson's equation on all cores, with the eigenvalues prepared beforehand."""
    centres = (np.arange(n) + 0.5) / n
    exact = np.outer(np.cos(4 * np.pi * centres), np.cos(2 * np.pi * centres))
    source = -20 * np.pi**2 * exact
    ky = 2 * np.pi * fft.fftfreq(n, 1 / n) if periodic else np.pi * np.arange(n)
    kx = 2 * np.pi * fft.rfftfreq(n, 1 / n) if periodic else ky
    squares = ky[:, None] ** 2 + kx**2
    squares[0, 0] = np.inf
    factors = -1 / squares

    def work() -> Array:
        modes = fft.rfft2(source, workers=-1) if periodic else fft.dctn(source, workers=-1)
        modes *= factors
        if periodic:
            return np.asarray(fft.irfft2(modes, s=(n, n), overwrite_x=True, workers=-1))
        return np.asarray(fft.idctn(modes, overwrite_x=True, workers=-1))

    seconds, pressure = best(30, work)
    return f"seconds {seconds} error {np.abs(pressure - exact).max()}"


if __name__ == "__main__":
    case, size = sys.argv[1], int(sys.argv[2])
    if case not in ("radius", "nearest", "fft", "cosine"):
        sys.exit(f"There is no case {case}.")
    print(search(size, case == "nearest") if case in ("radius", "nearest") else transform(size, case == "fft"))
