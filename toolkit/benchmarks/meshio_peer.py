"""Times meshio on the file of eddy.bench.MeshLoading. Usage: meshio_peer.py N"""

import sys
import tempfile
import time

import meshio

if __name__ == "__main__":
    n = int(sys.argv[1])
    nodes, cells = (n + 1) ** 2, 2 * n * n
    with tempfile.NamedTemporaryFile("w", suffix=".msh") as out:
        out.write(f"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 {nodes} 1 {nodes}\n2 1 0 {nodes}\n")
        out.writelines(f"{i + 1}\n" for i in range(nodes))
        out.writelines(f"{i / n} {j / n} 0\n" for j in range(n + 1) for i in range(n + 1))
        out.write(f"$EndNodes\n$Elements\n1 {cells} 1 {cells}\n2 1 2 {cells}\n")
        for k in range(n * n):
            a = k + k // n + 1
            out.write(f"{2 * k + 1} {a} {a + 1} {a + n + 2}\n{2 * k + 2} {a} {a + n + 2} {a + n + 1}\n")
        out.write("$EndElements\n")
        out.flush()
        start = time.perf_counter()
        mesh = meshio.read(out.name, "gmsh")
        print(f"unknowns {len(mesh.cells[0])} seconds {time.perf_counter() - start}")
