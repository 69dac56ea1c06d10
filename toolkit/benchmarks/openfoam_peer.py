"""Two flows in OpenFOAM (Debian's openfoam), on hexahedra. The time is the solver's alone, without the mesh.

Usage: openfoam_peer.py cube CELLS ITERATIONS [PROCESSES], or openfoam_peer.py beltrami CELLS STEPS [PROCESSES]
"""

import csv
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

REFERENCE = Path(__file__).resolve().parents[2] / "data" / "published" / "albensoeder2005-u.csv"
# Ethier and Steinman's flow in the cube from -1 to 1, with their constants a and d, up to t = 1.
A, D, VISCOSITY = math.pi / 4, math.pi / 2, 0.1

Files = dict[str, str]
Point = tuple[float, float, float]


def common(low: int, cells: int, grading: str, viscosity: float, processes: int) -> Files:
    corners = [(low, low), (1, low), (1, 1), (low, 1)]
    vertices = " ".join(f"({x} {y} {z})" for z in (low, 1) for x, y in corners)
    return {
        "system/blockMeshDict": f"""vertices ({vertices});
            blocks (hex (0 1 2 3 4 5 6 7) ({cells} {cells} {cells}) simpleGrading ({grading} {grading} {grading}));
            boundary (lid {{ type wall; faces ((3 7 6 2)); }}
                      walls {{ type wall; faces ((0 4 7 3) (2 6 5 1) (1 5 4 0) (0 3 2 1) (4 5 6 7)); }});""",
        "system/decomposeParDict": f"""numberOfSubdomains {processes}; method simple;
            simpleCoeffs {{ n (1 1 {processes}); delta 0; }}""",
        "constant/transportProperties": f"transportModel Newtonian; nu {viscosity};",
        "constant/turbulenceProperties": "simulationType laminar;",
        "0/p": """dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
            boundaryField { "(lid|walls)" { type zeroGradient; } }""",
    }


def schemes(in_time: str, convection: str) -> str:
    return f"""ddtSchemes {{ default {in_time}; }} gradSchemes {{ default Gauss linear; }}
        divSchemes {{ default Gauss linear; div(phi,U) {convection}; }} interpolationSchemes {{ default linear; }}
        laplacianSchemes {{ default Gauss linear orthogonal; }} snGradSchemes {{ default orthogonal; }}"""


def solve(folder: Path, files: Files, solver: str, processes: int) -> float:
    """Writes the case, runs it, and returns the solver's seconds."""
    for name, text in files.items():
        kind = {"0/U": "volVectorField", "0/p": "volScalarField"}.get(name, "dictionary")
        path = folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n{text}\n")
    mpi = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-np", str(processes), solver, "-parallel"]
    commands = [["blockMesh"], [solver]] if processes == 1 else [["blockMesh"], ["decomposePar"], mpi]
    settings = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ, "PWD": str(folder)}
    for command in commands:
        start = time.perf_counter()
        done = subprocess.run(command, cwd=folder, env=settings, capture_output=True, text=True, check=False)
        if done.returncode:
            sys.exit(done.stdout[-1500:] + done.stderr[-1500:])
    return time.perf_counter() - start


def cube(folder: Path, cells: int, iterations: int, processes: int) -> tuple[float, float]:
    """The driven cube at Re = 1000 by SIMPLEC, and the largest error of u on the vertical centre line."""
    rows = csv.DictReader(line for line in REFERENCE.read_text(encoding="utf-8").splitlines() if line[0] != "#")
    reference = [(float(row["y"]), float(row["u"])) for row in rows][1:-1]
    # A little off the middle, where the processes meet.
    points = " ".join(f"(0.5 {y} 0.4999)" for y, _ in reference)
    files = common(0, cells, "((0.5 0.5 8) (0.5 0.5 0.125))", 1e-3, processes) | {
        "system/controlDict": f"""startFrom startTime; startTime 0; stopAt endTime; endTime {iterations}; deltaT 1;
            writeControl timeStep; writeInterval {10 * iterations};
            functions {{ line {{ type probes; libs ("libsampling.so"); fields (U); interpolationScheme cellPoint;
                writeControl timeStep; writeInterval 10; fixedLocations true; probeLocations ({points}); }} }}""",
        "system/fvSchemes": schemes("steadyState", "bounded Gauss linear"),
        "system/fvSolution": """solvers { p { solver GAMG; smoother GaussSeidel; tolerance 1e-9; relTol 0.1; }
                U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-9; relTol 0.1; } }
            SIMPLE { consistent yes; pRefCell 0; pRefValue 0; } relaxationFactors { equations { U 0.97; } }""",
        "0/U": """dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 0);
            boundaryField { lid { type fixedValue; value uniform (1 0 0); } walls { type noSlip; } }""",
    }
    seconds, error = solve(folder, files, "simpleFoam", processes), math.nan
    for line in (folder / "postProcessing/line/0/U").read_text().splitlines():
        if line[0] != "#":
            found = map(float, re.findall(r"\((\S+) ", line))
            error = max(abs(got - want) for got, (_, want) in zip(found, reference, strict=True))
            print(f"iteration {line.split()[0]}: error {error:.4f}")
    return seconds, error


def exact(point: Point, t: float) -> list[float]:
    def part(x: float, y: float, z: float) -> float:
        return math.exp(A * x) * math.sin(A * y + D * z) + math.exp(A * z) * math.cos(A * x + D * y)

    return [-A * math.exp(-VISCOSITY * D * D * t) * part(*point[k:], *point[:k]) for k in range(3)]


def beltrami(folder: Path, cells: int, steps: int, processes: int) -> tuple[float, float]:
    """Ethier and Steinman's flow by PISO with BDF2, and the velocity's relative error at the cells' centres."""
    line = [(2 * i + 1) / cells - 1 for i in range(cells)]
    centres = [(x, y, z) for z in line for y in line for x in line]
    start = " ".join("({} {} {})".format(*exact(centre, 0)) for centre in centres)
    part = "exp({A}*{0})*sin({A}*{1} + {D}*{2}) + exp({A}*{2})*cos({A}*{0} + {D}*{1})"
    place = [f"pos().{axis}()" for axis in "xyz"]
    parts = ", ".join(part.format(*place[k:], *place[:k], A=A, D=D) for k in range(3))
    wall = f"vector({parts}) * ({-A}) * exp({-VISCOSITY * D * D} * time())"
    files = common(-1, cells, "1", VISCOSITY, processes) | {
        "system/controlDict": f"""startFrom startTime; startTime 0; stopAt endTime; endTime 1; deltaT {1 / steps};
            writeControl timeStep; writeInterval {steps}; writePrecision 9;""",
        "system/fvSchemes": schemes("backward", "Gauss linear"),
        "system/fvSolution": """solvers { p { solver GAMG; smoother GaussSeidel; tolerance 1e-7; relTol 0.1; }
                pFinal { $p; relTol 0.01; }
                U { solver PBiCGStab; preconditioner DILU; tolerance 1e-7; relTol 0.001; } }
            PISO { nCorrectors 2; pRefCell 0; pRefValue 0; }""",
        "0/U": f"""dimensions [0 1 -1 0 0 0 0]; internalField nonuniform List<vector> {len(centres)} ({start});
            boundaryField {{ "(lid|walls)" {{ type exprFixedValue; valueExpr "{wall}"; }} }}""",
    }
    seconds, found = solve(folder, files, "icoFoam", processes), []
    for own in [folder / f"processor{k}" for k in range(processes)] if processes > 1 else [folder]:
        inside = (own / "1" / "U").read_text().partition("boundaryField")[0]
        found += [float(value) for row in re.findall(r"^\((.+)\)$", inside, re.M) for value in row.split()]
    wanted = [value for centre in centres for value in exact(centre, 1)]
    return seconds, math.dist(found, wanted) / math.hypot(*wanted)


def main() -> None:
    case = {"cube": cube, "beltrami": beltrami}[sys.argv[1]]
    cells, count, processes = map(int, [*sys.argv[2:], "2"][:3])
    with tempfile.TemporaryDirectory() as folder:
        seconds, error = case(Path(folder), cells, count, processes)
    print(f"unknowns {4 * cells**3} error {error:.6g} seconds {seconds:.6g}")


if __name__ == "__main__":
    main()
