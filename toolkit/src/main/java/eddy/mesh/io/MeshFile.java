package eddy.mesh.io;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.mesh.Mesh;
import eddy.mesh.MeshBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a mesh file, telling its format from its content. Users call {@link Mesh#read}. */
public final class MeshFile {
    private static final long SIZE_LIMIT = 2_000_000_000L;

    private MeshFile() {}

    /** The mesh in a file. */
    public static Mesh read(String file) {
        return read(file, Require.heap("The file " + file, () -> bytes(file)));
    }

    /** The mesh in a file's content; messages name the file. */
    public static Mesh read(String file, byte[] content) {
        return Require.heap("The mesh in " + file, () -> {
            Scanner in = new Scanner(file, content);
            if (!in.startsWith("$MeshFormat") && !in.startsWith("$Comments")) {
                throw in.error(
                        file.endsWith(".geo")
                                ? "this is a geometry, not a mesh. Mesh it first: gmsh -2 " + file
                                : "this is not a Gmsh mesh, which starts with $MeshFormat");
            }
            MeshBuilder builder = new Gmsh(in).read();
            try {
                return builder.build();
            } catch (EddyException e) {
                throw new EddyException(file + ": " + e.getMessage());
            }
        });
    }

    private static byte[] bytes(String file) {
        Path path = Path.of(file);
        try {
            if (Files.size(path) > SIZE_LIMIT) throw new EddyException(file + " is larger than the limit of 2 GB.");
            Require.memory("Reading " + file, 3.0 * Files.size(path));
            return Files.readAllBytes(path);
        } catch (NoSuchFileException e) {
            throw new EddyException("There is no file " + path.toAbsolutePath().normalize()
                    + ". A relative name starts from " + Path.of("").toAbsolutePath() + ".");
        } catch (IOException e) {
            throw new EddyException("Cannot read " + file + ": " + e.getMessage(), e);
        }
    }
}
