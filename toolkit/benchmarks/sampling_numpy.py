"""The NumPy peer of SamplingBenchmark: the same problem and scheme, vectorised over blocks of samples."""

import sys
import time

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

DEGREE = 8
STEPS = 50
STEP = 1e-5
BLOCK = 4096

# Chebyshev-Gauss nodes of [-1, 1], which stands for the periodic interval [0, 1].
NODES = -np.cos((np.arange(DEGREE + 1) + 0.5) * np.pi / (DEGREE + 1))
TO_POWERS = np.linalg.inv(np.vander(NODES, increasing=True))
TARGETS = np.concatenate([NODES, [-1.0, 1.0]])
FIT = np.linalg.pinv(np.vander(TARGETS, DEGREE + 1, increasing=True))


def exact(t: float) -> Array:
    return np.asarray(2 + np.exp(-4 * np.pi**2 * t) * np.sin(np.pi * (NODES + 1)))


def advance(powers: Array, shift: Array) -> Array:
    """One step of all samples: the old polynomials at the shifted nodes and faces, upwinding, and the fit."""
    points = TARGETS[:, None] - shift
    values = powers[DEGREE] * points
    for j in range(DEGREE - 1, 0, -1):
        values += powers[j]
        values *= points
    values += powers[0]
    values[-2:] = np.where(shift > 0, values[-1], values[-2])
    return np.asarray(FIT @ values)


def mean(samples: int, seed: int) -> Array:
    random = np.random.default_rng(seed)
    total = np.zeros(DEGREE + 1)
    for first in range(0, samples, BLOCK):
        count = min(BLOCK, samples - first)
        powers = np.repeat((TO_POWERS @ exact(0))[:, None], count, axis=1)
        for _ in range(STEPS):
            powers = advance(powers, 2 * np.sqrt(2 * STEP) * random.standard_normal(count))
        total += powers.sum(axis=1)
    return np.asarray(np.vander(NODES, increasing=True) @ total / samples)


def main() -> None:
    samples = int(sys.argv[1])
    mean(samples, 2)
    start = time.perf_counter()
    values = mean(samples, 1)
    seconds = time.perf_counter() - start
    weights = np.array([(1 - j % 2) / (j + 1) for j in range(DEGREE + 1)]) @ TO_POWERS
    error = np.sqrt(weights @ (values - exact(STEPS * STEP)) ** 2)
    print(f"samples {samples} seconds {seconds} error {error}")


if __name__ == "__main__":
    main()
