"""The benchmark cases in NGSolve, on two threads. Usage: ngsolve_peer.py CASE SIZE VARIANT [STEPS]"""

import math
import sys
import time
from typing import Any

import ngsolve as ng
import numpy as np
from grids import cube, square
from netgen.geom2d import SplineGeometry
from netgen.meshing import Mesh as NetgenMesh
from ngsolve import div, dx, grad, x, y, z

DRAG, PEAK_DRAG, PEAK_LIFT = 5.57953523384, 2.950921575, 0.47795
NU = 1e-3
L_SHAPE_ENERGY = 0.2140758036140825

Report = dict[str, float]


def grid(dimension: int, n: int) -> Any:
    """The mesh from arrays, which is many times faster than ngsolve.meshes."""
    points, cells, faces = square(n) if dimension == 2 else cube(n)
    mesh = NetgenMesh(dim=dimension)
    mesh.AddPoints(points)
    mesh.AddElements(dim=dimension, index=mesh.AddRegion("inside", dim=dimension), data=cells, base=0)
    mesh.AddElements(dim=dimension - 1, index=mesh.AddRegion("wall", dim=dimension - 1), data=faces, base=0)
    return ng.Mesh(mesh)


def poisson(dimension: int, n: int, variant: str) -> Report:
    mesh = grid(dimension, n)
    exact = ng.sin(math.pi * x) * ng.exp(y) * (ng.cos(z) if dimension == 3 else 1)
    space = ng.H1(mesh, order=2, dirichlet="wall")
    u, v = space.TnT()
    a = ng.BilinearForm(grad(u) * grad(v) * dx, symmetric=True)
    preconditioner = None if variant == "direct" else ng.Preconditioner(a, variant)
    a.Assemble()
    f = ng.LinearForm((math.pi**2 - (1 if dimension == 2 else 0)) * exact * v * dx).Assemble()
    solution = ng.GridFunction(space)
    solution.Set(exact, ng.BND)
    if preconditioner is None:
        inverse = a.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")
    else:
        inverse = ng.CGSolver(a.mat, preconditioner.mat, tol=1e-10 if dimension == 2 else 1e-8, maxiter=5000)
    solution.vec.data += inverse * (f.vec - a.mat * solution.vec).Evaluate()
    return {"unknowns": space.ndof, "error": math.sqrt(ng.Integrate((solution - exact) ** 2, mesh, order=6))}


def interior_penalty(n: int, variant: str) -> Report:
    mesh = grid(2, n)
    exact = ng.sin(8 * math.pi * x) * ng.exp(y)
    space = ng.L2(mesh, order=3, dgjumps=True)
    u, v = space.TnT()
    normal, penalty = ng.specialcf.normal(2), 40 * n
    jump_u, jump_v = u - u.Other(), v - v.Other()
    flux_u, flux_v = (0.5 * normal * (grad(w) + grad(w.Other())) for w in (u, v))
    nitsche = penalty * v - grad(v) * normal
    a = ng.BilinearForm(space, symmetric=True)
    a += grad(u) * grad(v) * dx
    a += (penalty * jump_u * jump_v - flux_u * jump_v - flux_v * jump_u) * dx(skeleton=True)
    a += (u * nitsche - grad(u) * normal * v) * ng.ds(skeleton=True)
    f = ng.LinearForm((64 * math.pi**2 - 1) * exact * v * dx + exact * nitsche * ng.ds(skeleton=True)).Assemble()
    solution = ng.GridFunction(space)
    solution.vec.data = a.Assemble().mat.Inverse(inverse=variant) * f.vec
    return {"unknowns": space.ndof, "error": math.sqrt(ng.Integrate((solution - exact) ** 2, mesh, order=8))}


def adaptive(unknowns: int, variant: str) -> Report:
    """Quadratics for -Δu = 1 in an L. The indicator is the gradient's distance from its average in H(div)."""
    geometry = SplineGeometry()
    corners = [geometry.AppendPoint(*p) for p in [(-1, -1), (0, -1), (0, 0), (1, 0), (1, 1), (-1, 1)]]
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        geometry.Append(["line", start, end], bc="wall")
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=0.5))
    while True:
        space = ng.H1(mesh, order=2, dirichlet="wall")
        u, v = space.TnT()
        a = ng.BilinearForm(grad(u) * grad(v) * dx, symmetric=True).Assemble()
        f = ng.LinearForm(v * dx).Assemble()
        solution = ng.GridFunction(space)
        solution.vec.data = a.mat.Inverse(space.FreeDofs(), inverse=variant) * f.vec
        if space.ndof >= unknowns:
            energy = ng.Integrate(2 * solution - grad(solution) * grad(solution), mesh, order=2)
            return {"unknowns": space.ndof, "error": abs(L_SHAPE_ENERGY - energy)}
        flux = ng.GridFunction(ng.HDiv(mesh, order=1))
        flux.Set(grad(solution))
        gap = flux - grad(solution)
        squares = np.array(ng.Integrate(gap * gap, mesh, order=2, element_wise=True))
        descending = np.sort(squares)[::-1]
        least = descending[np.searchsorted(np.cumsum(descending), 0.5 * squares.sum())]
        mesh.ngmesh.Elements2D().NumPy()["refine"] = squares >= least
        mesh.Refine()


class Cylinder:
    """Taylor-Hood elements on a curved mesh, with cells of these sizes at the cylinder and far from it."""

    def __init__(self, near: float, far: float, order: int, peak: float) -> None:
        geometry = SplineGeometry()
        geometry.AddRectangle((0, 0), (2.2, 0.41), bcs=("walls", "outlet", "walls", "inlet"))
        geometry.AddCircle((0.2, 0.2), r=0.05, leftdomain=0, rightdomain=1, bc="cylinder", maxh=near)
        mesh = ng.Mesh(geometry.GenerateMesh(maxh=far, grading=0.12))
        mesh.Curve(order)
        self.space = ng.VectorH1(mesh, order=order, dirichlet="walls|inlet|cylinder") * ng.H1(mesh, order=order - 1)
        (self.u, p), (self.v, q) = self.space.TnT()
        self.stokes = (NU * ng.InnerProduct(grad(self.u), grad(self.v)) - div(self.u) * q - div(self.v) * p) * dx
        # The small pressure mass lets the factorisation do without pivoting.
        self.regular = self.stokes - 1e-10 * p * q * dx
        self.inflow, self.along_x, self.along_y = (ng.GridFunction(self.space) for _ in range(3))
        self.inflow.components[0].Set((4 * peak * y * (0.41 - y) / 0.41**2, 0), definedon=mesh.Boundaries("inlet"))
        self.along_x.components[0].Set((1, 0), definedon=mesh.Boundaries("cylinder"))
        self.along_y.components[0].Set((0, 1), definedon=mesh.Boundaries("cylinder"))


def steady_cylinder(scale: float, variant: str) -> Report:
    c = Cylinder(0.004 * scale, 0.03 * scale, 2, 0.3)
    state = ng.GridFunction(c.space)
    state.vec.data = c.inflow.vec
    w = state.components[0]
    residual = ng.BilinearForm(c.stokes + (grad(c.u) * c.u) * c.v * dx, nonassemble=True)
    jacobian = ng.BilinearForm(c.regular + (grad(c.u) * w + grad(w) * c.u) * c.v * dx)
    r, step = state.vec.CreateVector(), state.vec.CreateVector()
    inverse, previous, length = None, math.inf, math.inf
    while length > 1e-10 * ng.Norm(state.vec):
        if inverse is None or not length < 0.1 * previous:
            inverse = jacobian.Assemble().mat.Inverse(c.space.FreeDofs(), inverse=variant)
        residual.Apply(state.vec, r)
        step.data = inverse * r
        state.vec.data -= step
        previous, length = (length if math.isfinite(length) else 0), ng.Norm(step)
    residual.Apply(state.vec, r)
    return {"unknowns": c.space.ndof, "error": abs(-500 * ng.InnerProduct(r, c.along_x.vec) / DRAG - 1)}


def unsteady_cylinder(far: float, order: int, steps: int) -> Report:
    """Implicit BDF2, which keeps a factorisation while it converges quickly. Explicit convection is slower."""
    c = Cylinder(far / 4, far, order, 1.5)
    dt = 8 / steps
    state = ng.GridFunction(c.space)
    w, now = state.components[0], state.vec
    mass = ng.BilinearForm(c.u * c.v * dx, symmetric=True).Assemble().mat.DeleteZeroElements(0)
    linear = 1.5 / dt * c.u * c.v * dx + c.regular
    implicit = ng.BilinearForm(linear).Assemble().mat.DeleteZeroElements(0)
    convection = ng.BilinearForm((grad(c.u) * c.u).Compile() * c.v * dx, nonassemble=True)
    jacobian = ng.BilinearForm(linear + ((grad(c.u) * w + grad(w) * c.u) * c.v).Compile() * dx)
    old, older, oldest, past, r, step = (ng.GridFunction(c.space).vec for _ in range(6))
    inverse, drag, lift = None, 0.0, 0.0
    for k in range(1, steps + 1):
        sines = [math.sin(math.pi * max(k - j, 0) * dt / 8) for j in range(4)]
        oldest.data, older.data, old.data = older, old, now
        now.data = 3 * old - 3 * older + oldest + (sines[0] - 3 * sines[1] + 3 * sines[2] - sines[3]) * c.inflow.vec
        past.data = mass * ((0.5 / dt) * older - (2 / dt) * old).Evaluate()
        lengths: list[float] = []
        while len(lengths) < 2 or lengths[-1] ** 2 > 0.02 * lengths[0] * (lengths[-2] - lengths[-1]):
            if inverse is None or (len(lengths) > 1 and lengths[-1] > 0.3 * lengths[-2]):
                inverse = jacobian.Assemble().mat.Inverse(c.space.FreeDofs(), inverse="umfpack")
            convection.Apply(now, r)
            r.data += past + implicit * now
            step.data = inverse * r
            now.data -= step
            lengths.append(ng.Norm(step[: len(w.vec)]))
        r.data -= jacobian.mat * step
        drag = max(drag, -20 * ng.InnerProduct(r, c.along_x.vec))
        lift = max(lift, -20 * ng.InnerProduct(r, c.along_y.vec))
    return {"unknowns": c.space.ndof, "drag_error": abs(drag / PEAK_DRAG - 1), "error": abs(lift / PEAK_LIFT - 1)}


def main() -> None:
    case, size, variant = sys.argv[1:4]
    ng.SetNumThreads(2)
    start = time.perf_counter()
    with ng.TaskManager():
        if case.startswith("poisson"):
            report = poisson(3 if case == "poisson3d" else 2, int(size), variant)
        elif case == "interior-penalty":
            report = interior_penalty(int(size), variant)
        elif case == "adaptive":
            report = adaptive(int(size), variant)
        elif case == "cylinder":
            report = steady_cylinder(float(size), variant)
        else:
            report = unsteady_cylinder(float(size), int(variant), int(sys.argv[4]))
    report["seconds"] = time.perf_counter() - start
    print(*(f"{key} {value:.6g}" for key, value in report.items()))


if __name__ == "__main__":
    main()
