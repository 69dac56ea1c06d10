"""Eddy's files as another program reads them, and oversized files in a small heap."""

import base64
import os
import struct
import zlib

import meshio
import numpy as np

WRITE = """
for (Shape shape : List.of(Shape.TRIANGLE, Shape.QUADRILATERAL, Shape.TETRAHEDRON, Shape.HEXAHEDRON)) {
    var mesh = (shape.dimension() == 2 ? Domain.unitSquare() : Domain.unitCube()).mesh(shape, 2);
    mesh.save(shape + ".msh");
    var space = Space.lagrange(mesh, 2);
    Field.save(shape + ".vtu", Map.of("a <b> & c", space.interpolate(formula("x*y + z^2"))));
}
var flow = Flow.on(Domain.unitSquare()).viscosity(1).manufactured(vector("y*t", "x"), formula(0));
Solution.save("flow.pvd", flow.using(TaylorHood.degree(2)).resolution(2).at(0.5, 1));
"""


def test_meshio_reads_what_eddy_writes(eddy):
    (eddy.folder / "a.jsh").write_text(WRITE)
    assert eddy("script", "a.jsh").returncode == 0
    kinds = {"triangle": ("triangle", 8), "quadrilateral": ("quad", 4), "tetrahedron": ("tetra", 48)}
    for shape, (kind, count) in (kinds | {"hexahedron": ("hexahedron", 8)}).items():
        mesh = meshio.read(eddy.folder / f"{shape}.msh", "gmsh")
        assert len(mesh.cells_dict[kind]) == count and {"left", "top"} <= set(mesh.field_data)
        result = meshio.read(eddy.folder / f"{shape}.vtu")
        x, y, z = result.points.T
        assert result.cells[0].type.startswith(kind) and len(result.cells[0]) == count
        np.testing.assert_allclose(result.point_data["a <b> & c"].ravel(), x * y + z**2, atol=1e-12)
    last = meshio.read(eddy.folder / "flow-0001.vtu")
    np.testing.assert_allclose(last.point_data["velocity"], last.points[:, [1, 0, 2]], atol=1e-3)


def test_what_is_past_the_limits_is_refused_in_a_small_heap(eddy):
    block = zlib.compress(bytes(2**24))
    header = struct.pack("<103I", 100, 2**24, 0, *[len(block)] * 100)
    bomb = (base64.b64encode(header) + base64.b64encode(block * 100)).decode()
    (eddy.folder / "bomb.vtu").write_text(
        '<VTKFile type="UnstructuredGrid" byte_order="LittleEndian" compressor="vtkZLibDataCompressor">'
        '<UnstructuredGrid><Piece NumberOfPoints="69905066" NumberOfCells="1"><Points>'
        f'<DataArray type="Float64" NumberOfComponents="3" format="binary">{bomb}</DataArray>'
        "</Points></Piece></UnstructuredGrid></VTKFile>"
    )
    (eddy.folder / "count.msh").write_text("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 1 1 1\n2 1 0 2000000000\n")
    with (eddy.folder / "huge.msh").open("wb") as sparse:
        sparse.truncate(3 * 10**9)
    (eddy.folder / "a.jsh").write_text("""
        List<Runnable> attempts = List.of(() -> Mesh.read("bomb.vtu"), () -> Mesh.read("count.msh"),
            () -> Mesh.read("huge.msh"), () -> Data.read("huge.msh"), () -> formula("(".repeat(100000) + "x"),
            () -> formula("-".repeat(1000000) + "x"));
        for (Runnable attempt : attempts)
            try { attempt.run(); } catch (EddyException e) { System.out.println(e.getMessage()); }
        """)
    done = eddy("script", "a.jsh", env={**os.environ, "EDDY_HEAP": "512m"})
    expected = ["needs about", "more than the file can hold", "limit of 2 GB", "limit of 2 GB", "formula", "formula"]
    assert done.returncode == 0, done.stderr
    for line, words in zip(done.stdout.splitlines(), expected, strict=True):
        assert words in line and len(line) < 1000


ABAQUS = """*NODE
1, 0, 0
2, 2, 0
3, 2, 1
4, 0, 1
*ELEMENT, TYPE=CPE3
1, 1, 2, 3
2, 1, 3, 4
*NSET, NSET=inlet
1, 4
*ELSET, ELSET=half
2
"""


def test_other_formats_come_through_meshio_with_their_names(eddy):
    points = np.array([[0.0, 0, 0], [2, 0, 0], [2, 1, 0], [0, 1, 0]])
    cells = [("triangle", np.array([[0, 1, 2], [0, 2, 3]])), ("line", np.array([[3, 0]]))]
    labelled = meshio.Mesh(points, cells, cell_data={"cell_tags": [np.array([0, 0]), np.array([7])]})
    for name in ("a.vtk", "a.xdmf"):
        meshio.write(eddy.folder / name, labelled)
    labelled.cell_tags = {7: ["inlet"]}
    meshio.write(eddy.folder / "a.med", labelled)
    meshio.write(eddy.folder / "a.xml", meshio.Mesh(points[:, :2], cells[:1]))
    (eddy.folder / "-a $(b); c.inp").write_text(ABAQUS)
    (eddy.folder / "meshio.py").write_text("raise SystemExit('the working folder was imported from')")
    (eddy.folder / "bad.med").write_text("no mesh")
    (eddy.folder / "a.jsh").write_text("""
        for (var file : List.of("a.vtk", "a.xdmf", "a.med", "a.xml", "-a $(b); c.inp")) {
            var mesh = Mesh.read(file);
            System.out.println(Math.round(mesh.measure()) + " " + mesh.boundaryNames() + " " + mesh.regionNames());
        }
        try { Mesh.read("bad.med"); } catch (EddyException e) { System.out.println(e.getMessage()); }
        """)
    done = eddy("script", "a.jsh")
    *read, refusal = done.stdout.strip().splitlines()
    assert read == ["2 [7] []", "2 [7] []", "2 [inlet] []", "2 [] []", "2 [inlet] [half]"], done.stderr
    assert "bad.med in the MED format" in refusal
