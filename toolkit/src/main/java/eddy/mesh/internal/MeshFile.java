package eddy.mesh.internal;

import eddy.core.EddyException;
import eddy.core.internal.Input;
import eddy.core.internal.Require;
import eddy.mesh.Mesh;
import eddy.mesh.MeshBuilder;
import java.nio.charset.StandardCharsets;

/** Reads a mesh file, telling its format from its content. Users call {@link Mesh#read}. */
public final class MeshFile {
    private MeshFile() {}

    /** The mesh in a file. */
    public static Mesh read(String file) {
        return read(file, Input.bytes(file));
    }

    /** The mesh in a file's content; messages name the file. */
    public static Mesh read(String file, byte[] content) {
        return Require.heap("The mesh in " + file, () -> {
            MeshBuilder builder =
                    parse(file, Input.isWide(content) ? Input.text(content).getBytes(StandardCharsets.UTF_8) : content);
            try {
                return builder.build();
            } catch (EddyException e) {
                throw new EddyException(file + ": " + e.getMessage());
            }
        });
    }

    private static MeshBuilder parse(String file, byte[] content) {
        Scanner in = new Scanner(file, content);
        String head = new String(content, 0, Math.min(content.length, 20_000), StandardCharsets.ISO_8859_1);
        boolean foreign = Meshio.format(file, head).isPresent();
        if (in.startsWith("$MeshFormat") || (in.startsWith("$") && !foreign)) return new Gmsh(in).read();
        if (in.startsWith("<") && (head.contains("<VTKFile") || !foreign)) return new VtuReader(file, content).read();
        if (head.contains("MeshVersionFormatted")) return new ListedMesh(in).medit();
        if (head.contains("NDIME")) return new ListedMesh(in).su2();
        if (foreign) return Meshio.read(file, Meshio.format(file, head).orElseThrow());
        if (head.strip().lines().findFirst().orElse("").matches("(ï»¿)?\\s*\\d+\\s+\\d+\\s+\\d+\\s*"))
            return new ListedMesh(in).freeFem();
        throw in.error(
                file.matches("(?is).*\\.(geo|ste?p|ige?s|brep)")
                        ? "this is a geometry, not a mesh. Mesh it first: gmsh -2 " + Meshio.quoted(file)
                        : "this is no mesh that Eddy knows. It reads Gmsh, FreeFEM, Medit, SU2 and VTU files, and by their usual endings those of meshio");
    }
}
