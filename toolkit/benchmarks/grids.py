"""Simplices of the unit square and cube, as points, cells and boundary faces."""

from itertools import permutations

import numpy as np
from numpy.typing import NDArray

Grid = tuple[NDArray[np.float64], NDArray[np.int32], NDArray[np.int32]]


def _simplices(numbers: NDArray[np.int32]) -> NDArray[np.int32]:
    """Each box of a lattice of vertex numbers, cut along all paths from its lowest corner to its highest."""
    pieces = []
    for path in permutations(range(numbers.ndim)):
        corners = [
            numbers[tuple(slice(1, None) if axis in path[:k] else slice(-1) for axis in range(numbers.ndim))].ravel()
            for k in range(numbers.ndim + 1)
        ]
        pieces.append(np.stack(corners, axis=1))
    return np.stack(pieces, axis=1).reshape(-1, numbers.ndim + 1)


def _grid(dimension: int, n: int) -> Grid:
    numbers = np.arange((n + 1) ** dimension, dtype=np.int32).reshape((n + 1,) * dimension)
    points = np.zeros((numbers.size, 3))
    points[:, :dimension] = np.indices(numbers.shape).reshape(dimension, -1).T / n
    faces = [_simplices(numbers.take(end, axis)) for axis in range(dimension) for end in (0, n)]
    return points, _simplices(numbers), np.concatenate(faces)


def square(n: int) -> Grid:
    return _grid(2, n)


def cube(n: int) -> Grid:
    return _grid(3, n)
