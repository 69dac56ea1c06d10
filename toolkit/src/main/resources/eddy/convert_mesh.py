"""Read a mesh with meshio for Mesh.read. The arguments are the file, meshio's name of its format, and the output.

The output holds little-endian doubles and 32-bit integers; a list is its length and then its integers:
- the number of points, and x, y, z of each;
- the number of blocks, and for each VTK's code of its cells, their number of nodes, and the list of all their nodes;
- the number of groups, and for each the list of its name's code points and the list of its cells, which are
  counted through all blocks.
"""

import io
import sys
from pathlib import Path
from typing import Any, BinaryIO

import meshio
import numpy as np

Array = Any
Groups = dict[str, list[Array]]

VTK_CODES = {
    "vertex": 1, "line": 3, "triangle": 5, "polygon": 7, "pixel": 8, "quad": 9, "tetra": 10, "hexahedron": 12,
    "wedge": 13, "pyramid": 14, "line3": 21, "triangle6": 22, "quad8": 23, "tetra10": 24, "hexahedron20": 25,
    "wedge15": 26, "pyramid13": 27, "quad9": 28, "hexahedron27": 29, "wedge18": 32, "VTK_LAGRANGE_CURVE": 68,
    "VTK_LAGRANGE_TRIANGLE": 69, "VTK_LAGRANGE_QUADRILATERAL": 70, "VTK_LAGRANGE_TETRAHEDRON": 71,
    "VTK_LAGRANGE_HEXAHEDRON": 72, "VTK_LAGRANGE_WEDGE": 73,
}  # fmt: skip
# The vertices of each face of a cell, and the cell that a face with so many is.
FACES = {
    "triangle": "01 12 20",
    "quad": "01 12 23 30",
    "tetra": "021 013 123 032",
    "hexahedron": "0321 4567 0154 1265 2376 3047",
    "wedge": "021 345 0143 1254 2035",
    "pyramid": "0321 014 124 234 304",
}
FACE_TYPES = {2: "line", 3: "triangle", 4: "quad"}
# The cell data in which formats keep labels, the likeliest first.
LABELS = (
    "gmsh:physical", "cell_tags", "CellEntityIds", "medit:ref", "nastran:ref", "netgen:index", "ugrid:ref",
    "tetgen:ref", "avsucd:material", "Label", "attribute", "name_to_read",
)  # fmt: skip


def labelled_groups(mesh: meshio.Mesh, starts: Array) -> Groups:
    """The cells of each label, under the label's names if the file has any, and else under its number."""
    whole = [key for key, data in mesh.cell_data.items() if all(np.asarray(a).dtype.kind in "iu" for a in data)]
    key = next((k for k in LABELS if k in mesh.cell_data), whole[0] if len(whole) == 1 else None)
    families = getattr(mesh, "cell_tags", None)
    groups: Groups = {}
    for block, start, data in zip(mesh.cells, starts, mesh.cell_data.get(key, []), strict=False):
        labels = np.asarray(data).ravel()
        for label in np.unique(labels) if len(labels) == len(block) else []:
            named = [n for n, v in mesh.field_data.items() if np.array_equal(v, [label, block.dim])]
            # MED gives a name to each of a family's groups.
            names = families.get(label, []) if families else named or ([str(int(label))] if label > 0 else [])
            for name in names:
                groups.setdefault(name, []).append(start + np.flatnonzero(labels == label))
    return groups


def boundary_faces(mesh: meshio.Mesh) -> list[Array]:
    """The vertices of the faces that one cell alone has, in an array for each number of vertices."""
    top = max(block.dim for block in mesh.cells)
    by_size: dict[int, list[Array]] = {}
    for block in mesh.cells:
        for face in FACES.get(block.type.rstrip("0123456789"), "").split() if block.dim == top else []:
            by_size.setdefault(len(face), []).append(block.data[:, [int(k) for k in face]])
    found = []
    for parts in by_size.values():
        faces = np.concatenate(parts)
        _, first, counts = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_counts=True)
        found.append(faces[first[counts == 1]])
    return found


def blocks_and_groups(mesh: meshio.Mesh) -> tuple[list[tuple[str, Array]], Groups]:
    """The cells, and the named groups of them. A set of nodes names the boundary faces between its nodes."""
    blocks = [(block.type, block.data) for block in mesh.cells]
    starts = np.cumsum([0] + [len(block) for block in mesh.cells])
    groups = labelled_groups(mesh, starts)
    for name, parts in mesh.cell_sets.items():
        if not name.startswith("gmsh:"):
            members = zip(starts, parts, strict=False)
            groups[name] = [start + np.asarray(part, int) for start, part in members if part is not None]
    node_sets = {name: nodes for name, nodes in mesh.point_sets.items() if name not in groups}
    count = starts[-1]
    for faces in boundary_faces(mesh) if node_sets else []:
        blocks.append((FACE_TYPES[faces.shape[1]], faces))
        for name, nodes in node_sets.items():
            groups.setdefault(name, []).append(count + np.flatnonzero(np.isin(faces, nodes).all(axis=1)))
        count += len(faces)
    return blocks, groups


def put(out: BinaryIO, *numbers: int) -> None:
    out.write(np.asarray(numbers, "<i4").tobytes())


def put_list(out: BinaryIO, numbers: Array) -> None:
    put(out, np.size(numbers))
    out.write(np.asarray(numbers, "<i4").tobytes())


def read(source: str, file_format: str) -> meshio.Mesh:
    """As meshio.read, which would print a complaint and exit, and with what meshio 5.3 lacks for common files."""
    meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3)
    for family in ("CPS", "CPE", "CAX", "DC2D", "M3D"):
        for nodes, kind in {3: "triangle", 4: "quad", 6: "triangle6", 8: "quad8", 9: "quad9"}.items():
            meshio.abaqus._abaqus.abaqus_to_meshio_type.setdefault(f"{family}{nodes}", kind)
    reader = meshio._helpers.reader_map[file_format]
    if file_format == "nastran":
        text = Path(source).read_text(errors="replace")
        return reader(io.StringIO(text if "BEGIN BULK" in text else "BEGIN BULK\n" + text))
    try:
        mesh = reader(source)
    except ValueError:
        if file_format != "dolfin-xml":
            raise
        # meshio takes every file beside the mesh for labels of cells, those of facets too.
        return meshio.Mesh(*meshio.dolfin._dolfin._read_mesh(source)[:2])
    for block in mesh.cells:
        if file_format == "abaqus" and block.type == "line3":
            # Abaqus lists a line's middle between its ends.
            block.data = block.data[:, [0, 2, 1]]
    return mesh


def convert(source: str, file_format: str, target: str) -> None:
    mesh = read(source, file_format)
    if not any(len(block) for block in mesh.cells):
        raise ValueError("it finds no cells")
    if file_format == "ansys" and max(block.dim for block in mesh.cells) < mesh.points.shape[1]:
        raise ValueError("the file lists faces and no cells, and meshio does not make cells of them")
    blocks, groups = blocks_and_groups(mesh)
    with open(target, "wb") as out:
        put(out, len(mesh.points))
        out.write(np.pad(mesh.points, ((0, 0), (0, 3 - mesh.points.shape[1]))).astype("<f8").tobytes())
        put(out, len(blocks))
        for kind, nodes in blocks:
            if kind not in VTK_CODES:
                raise ValueError(f"it has cells of the type {kind}; Eddy's are of first or second order")
            if nodes.size and not 0 <= nodes.min() <= nodes.max() < len(mesh.points):
                raise ValueError("a cell uses a point that the file lacks")
            put(out, VTK_CODES[kind], nodes.shape[1])
            put_list(out, nodes)
        put(out, len(groups))
        for name, parts in groups.items():
            put_list(out, [ord(letter) for letter in name])
            put_list(out, np.concatenate([np.zeros(0, int), *parts]))


if __name__ == "__main__":
    convert(*sys.argv[1:])
