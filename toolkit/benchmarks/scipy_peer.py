"""The benchmark cases in scikit-fem with PyAMG, and in SciPy. Usage: scipy_peer.py CASE SIZE"""

import sys
import time
from typing import Any

import numpy as np
import pyamg
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu
from skfem import Basis, ElementTriP2, Functional, LinearForm, MeshTri, condense
from skfem.models.poisson import laplace


def exact(x: Any) -> Any:
    return np.sin(np.pi * x[0]) * np.exp(x[1])


def poisson(n: int) -> tuple[int, float]:
    ticks = np.linspace(0, 1, n + 1)
    basis = Basis(MeshTri.init_tensor(ticks, ticks), ElementTriP2())
    load = LinearForm(lambda v, w: (np.pi**2 - 1) * exact(w.x) * v).assemble(basis)
    matrix, right, u, free = condense(laplace.assemble(basis), load, x=exact(basis.doflocs), D=basis.get_dofs())
    # Classical coarsening on the negative entries alone: several times faster here than smoothed aggregation.
    multigrid = pyamg.ruge_stuben_solver(matrix, strength=("classical", {"theta": 0.25, "norm": "min"}))
    u[free] = multigrid.solve(right, tol=1e-11, accel="cg", maxiter=500)
    error = Functional(lambda w: (w.u - exact(w.x)) ** 2).assemble(basis, u=basis.interpolate(u))
    return basis.N, float(error) ** 0.5


def factorised(n: int) -> tuple[Any, Any]:
    """SuperLU with the ordering and the mode that suit a symmetric matrix."""
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(n, n))
    matrix = sparse.kronsum(line, line, format="csc")
    return matrix, splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})


def eigenvalues(n: int) -> tuple[int, float]:
    """ARPACK about zero, on those factors and to Eddy's tolerance."""
    matrix, factors = factorised(n)
    found, _ = eigsh(matrix, 10, sigma=0, OPinv=LinearOperator(matrix.shape, factors.solve, dtype=float), tol=1e-8)
    line = (2 * np.sin(np.arange(1, 11) * np.pi / (2 * n + 2))) ** 2
    return n * n, float(abs(np.sort(found) / np.sort(np.add.outer(line, line).ravel())[:10] - 1).max())


def laplacian(n: int) -> tuple[int, float]:
    matrix, factors = factorised(n)
    return n * n, float(abs(factors.solve(matrix @ np.ones(n * n)) - 1).max())


if __name__ == "__main__":
    start = time.perf_counter()
    cases = {"poisson": poisson, "laplacian": laplacian, "eigenvalues": eigenvalues}
    unknowns, error = cases[sys.argv[1]](int(sys.argv[2]))
    print(f"unknowns {unknowns} error {error:.4g} seconds {time.perf_counter() - start:.3f}")
