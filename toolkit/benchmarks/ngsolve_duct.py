"""The cylinder 3D-1Z in NGSolve, on two threads, with Eddy's mesh and elements.

Usage: ngsolve_duct.py sparsecholesky|umfpack
"""

import math
import sys
import time
from pathlib import Path
from typing import Any

import meshio
import ngsolve as ng
from netgen.meshing import Mesh as NetgenMesh
from ngsolve import div, dx, grad, x, y, z

MESH = Path(__file__).resolve().parents[2] / "data" / "meshes" / "cylinder-3d.msh"
DRAG, LIFT, NU = 6.18533, 0.009401, 1e-3


def curved_mesh() -> Any:
    """Gmsh's corners, with the edges on the cylinder bent onto it."""
    read = meshio.read(MESH)
    mesh = NetgenMesh(dim=3)
    mesh.AddPoints(read.points)
    for name, (_, dimension) in read.field_data.items():
        kind = "tetra10" if dimension == 3 else "triangle6"
        corners = read.cells_dict[kind][read.cell_sets_dict[name][kind]][:, : dimension + 1]
        mesh.AddElements(
            dim=int(dimension), index=mesh.AddRegion(name, dim=int(dimension)), data=corners.copy(), base=0
        )
    mesh.Compress()
    result = ng.Mesh(mesh)
    bend, arm = ng.GridFunction(ng.VectorH1(result, order=2)), ng.CF((x - 0.5, y - 0.2, 0))
    bend.Set(arm * (0.05 / ng.Norm(arm) - 1), definedon=result.Boundaries("cylinder"), dual=True)
    result.SetDeformation(bend)
    return result


def solve(solver: str) -> str:
    mesh = curved_mesh()
    space = ng.VectorH1(mesh, order=2, dirichlet="walls|inlet|cylinder") * ng.H1(mesh, order=1)
    (u, p), (v, q) = space.TnT()
    state, unit = ng.GridFunction(space), ng.GridFunction(space)
    w, pressure = state.components
    inflow = (16 * 0.45 * y * z * (0.41 - y) * (0.41 - z) / 0.41**4, 0, 0)
    w.Set(inflow, definedon=mesh.Boundaries("inlet"), dual=True)
    stokes = NU * ng.InnerProduct(grad(u), grad(v)) - div(u) * q - div(v) * p
    residual = ng.BilinearForm((stokes + (grad(u) * u) * v).Compile() * dx(bonus_intorder=1), nonassemble=True)
    r, step = state.vec.CreateVector(), state.vec.CreateVector()
    # The small pressure mass lets a factorisation do without pivoting.
    regular = stokes - 1e-10 * p * q
    jacobian = ng.BilinearForm((regular + (grad(u) * w + grad(w) * u) * v).Compile() * dx)
    stokes_matrix = ng.BilinearForm(regular * dx, symmetric=True).Assemble().mat
    factors = stokes_matrix.Inverse(space.FreeDofs(), inverse="sparsecholesky")
    state.vec.data -= factors * (stokes_matrix * state.vec).Evaluate()
    length = math.inf
    while length > 1e-8 * ng.Norm(state.vec):
        jacobian.Assemble()
        residual.Apply(state.vec, r)
        # One factorisation preconditions all of Newton's corrections: that of Stokes's flow, or the first Jacobian's.
        if solver == "umfpack" and length == math.inf:
            del factors
            factors = jacobian.mat.Inverse(space.FreeDofs(), inverse=solver)
        step[:] = 0
        ng.solvers.GMRes(jacobian.mat, r, pre=factors, x=step, reltol=1e-2, maxsteps=300, printrates=False)
        state.vec.data -= step
        length = ng.Norm(step)
    residual.Apply(state.vec, r)
    errors, normal = [], ng.specialcf.normal(3)
    traction = NU * ng.BoundaryFromVolumeCF(grad(w)) * normal - pressure * normal
    for direction, wanted in [((1, 0, 0), DRAG), ((0, 1, 0), LIFT)]:
        # As in Eddy: the residual of the cylinder's unknowns, without the share of the walls that it stands on.
        unit.components[0].Set(direction, definedon=mesh.Boundaries("cylinder"), dual=True)
        walls = ng.Integrate(traction * unit.components[0], mesh, definedon=mesh.Boundaries("walls"))
        force = walls - ng.InnerProduct(r, unit.vec)
        errors.append(abs(2 * force / (0.2**2 * 0.1 * 0.41) / wanted - 1))
    return f"unknowns {space.ndof} error {errors[0]:.6g} lift_error {errors[1]:.6g}"


def main() -> None:
    ng.SetNumThreads(2)
    start = time.perf_counter()
    with ng.TaskManager():
        report = solve(sys.argv[1])
    print(f"{report} seconds {time.perf_counter() - start:.6g}")


if __name__ == "__main__":
    main()
