"""Eddy's exports as other programs read them."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest

from workspace import ENVIRONMENT

WRITE = r"""
var mesh = Domain.rectangle(1e5, 0, 1e5 + 2, 1).quadrilaterals(2);
var smooth = Space.lagrange(mesh, 2).vector().interpolate(vector("y^2", "x - 1e5"));
var steps = Space.discontinuous(mesh, 0).interpolate(formula("x - 1e5"));
for (String ending : List.of(".npz", ".csv")) {
    Field.save("smooth" + ending, Map.of("=a,b", smooth));
    Curve.of(t -> 1e-300 / t, 0, 3, 4).labelled("Δt", "cost").save("curve" + ending);
}
steps.save("steps.npz");
Space.lagrange(Domain.unitCube().hexahedra(2), 1).interpolate(formula("z")).save("cube.npz");
Curve.of(t -> t, 0, 1, 2).labelled("Δt", "$\\omega_{max}$").plot().size(321, 240).save("chart.pdf");
var header = "Δt ≤ ‖e‖∞ αβγδεζηθικλμνξοπρστυφχψω ΑΓΘΛΞΠΣΦΨΩ µ 10⁻³ u₁₂ n′ 5° a·b ± é & % _ # $ { \\ ~ ^";
Tables.save(Tables.rows("t", header, "n").add("[a]", 1).add("*b", 2), "table.tex");
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("exports")
    (place / "a.jsh").write_text(WRITE, encoding="utf-8")
    subprocess.run([ENVIRONMENT / "eddy", "script", "a.jsh"], cwd=place, check=True)
    return place


def tool(folder, *command):
    if not shutil.which(command[0]) and not os.environ.get("CI"):
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    return done.stdout


def volume(data):
    corners = data["points"][data["cells"]]
    return np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum() / (2 if corners.shape[1] == 3 else 6)


def test_numpy_reads_fields_and_curves(folder):
    smooth, steps, cube = (np.load(folder / f"{name}.npz") for name in ["smooth", "steps", "cube"])
    x, y = smooth["points"].T
    assert len(np.unique(smooth["points"], axis=0)) == len(x)
    np.testing.assert_allclose(smooth["=a,b"], np.column_stack([y**2, x - 1e5]), atol=1e-10)
    np.testing.assert_allclose([volume(smooth), volume(steps), volume(cube)], [2, 2, 1])
    assert np.ptp(steps["u"][steps["cells"]], axis=1).max() == 0 < np.ptp(steps["u"])
    np.testing.assert_allclose(cube["u"], cube["points"][:, 2], atol=1e-14)
    assert (folder / "smooth.csv").read_text().startswith('x,y,"\'=a,b_x","\'=a,b_y"\n')
    table = np.loadtxt(folder / "smooth.csv", delimiter=",", skiprows=1)
    np.testing.assert_array_equal(table, np.hstack([smooth["points"], smooth["=a,b"]]))
    curve = np.load(folder / "curve.npz")
    np.testing.assert_array_equal(curve["y"], [np.inf, 1e-300, 1e-300 / 2, 1e-300 / 3])
    np.testing.assert_array_equal(np.loadtxt(folder / "curve.csv", delimiter=",", skiprows=1).T, [*curve.values()])


def test_a_pdf_has_its_size_and_embeds_its_font(folder):
    assert {"Δt", "ω"} <= set(re.findall("Δt|ω", tool(folder, "pdftotext", "chart.pdf", "-")))
    fonts = tool(folder, "pdffonts", "chart.pdf").splitlines()[2:]
    assert fonts and all("yes yes yes" in font for font in fonts)
    assert "240.75 x 180 pts" in tool(folder, "pdfinfo", "chart.pdf")


def test_a_table_with_greek_compiles(folder):
    (folder / "paper.tex").write_text(r"\documentclass{article}\begin{document}\input{table}\end{document}")
    tool(folder, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex")
    assert "αβγδ" in tool(folder, "pdftotext", "paper.pdf", "-")
