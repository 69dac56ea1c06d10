package eddy.bench;

import eddy.mesh.Mesh;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Times the reading of a Gmsh 4.1 text file of 2 n² triangles, which it writes first. The argument is n. */
public final class MeshLoading {
    private MeshLoading() {}

    public static void main(String[] args) throws IOException {
        int n = Integer.parseInt(args[0]);
        int nodes = (n + 1) * (n + 1);
        Path file = Files.createTempFile("eddy", ".msh");
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 " + nodes + " 1 " + nodes + "\n2 1 0 " + nodes
                    + "\n");
            for (int i = 1; i <= nodes; i++) out.write(i + "\n");
            for (int j = 0; j <= n; j++)
                for (int i = 0; i <= n; i++) out.write((double) i / n + " " + (double) j / n + " 0\n");
            out.write("$EndNodes\n$Elements\n1 " + 2 * n * n + " 1 " + 2 * n * n + "\n2 1 2 " + 2 * n * n + "\n");
            for (int k = 0; k < n * n; k++) {
                int a = k + k / n + 1;
                out.write((2 * k + 1) + " " + a + " " + (a + 1) + " " + (a + n + 2) + "\n");
                out.write((2 * k + 2) + " " + a + " " + (a + n + 2) + " " + (a + n + 1) + "\n");
            }
            out.write("$EndElements\n");
        }
        long start = System.nanoTime();
        Mesh mesh = Mesh.read(file.toString());
        System.out.println("unknowns " + mesh.cellCount() + " seconds " + (System.nanoTime() - start) * 1e-9);
        Files.delete(file);
    }
}
