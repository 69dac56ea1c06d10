package eddy.mesh.internal;

import static java.util.Map.entry;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.Vector;
import eddy.core.internal.Input;
import eddy.mesh.MeshBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * Reads other programs' meshes through meshio, in the Python that the property eddy.python or the variable EDDY_PYTHON
 * names. The launcher names its own. The script convert_mesh.py describes what it hands back.
 */
final class Meshio {
    /** A format as people call it, and as meshio does. */
    record Format(String name, String key) {}

    private static final Map<String, Format> BY_ENDINGS = Map.ofEntries(
            entry("inp", new Format("Abaqus", "abaqus")),
            entry("avs", new Format("AVS-UCD", "avsucd")),
            entry("cgns", new Format("CGNS", "cgns")),
            entry("xml", new Format("DOLFIN XML", "dolfin-xml")),
            entry("e|exo|ex2", new Format("Exodus", "exodus")),
            entry("f3grid", new Format("FLAC3D", "flac3d")),
            entry("h5m", new Format("MOAB", "h5m")),
            entry("hmf", new Format("HMF", "hmf")),
            entry("mdpa", new Format("Kratos", "mdpa")),
            entry("med", new Format("MED", "med")),
            entry("meshb", new Format("binary Medit", "medit")),
            entry("bdf|fem|nas", new Format("Nastran", "nastran")),
            entry("vol|vol\\.gz", new Format("Netgen", "netgen")),
            entry("obj", new Format("OBJ", "obj")),
            entry("off", new Format("OFF", "off")),
            entry("(post|dato)(\\.gz)?", new Format("PERMAS", "permas")),
            entry("ply", new Format("PLY", "ply")),
            entry("stl", new Format("STL", "stl")),
            entry("dat|tec", new Format("Tecplot", "tecplot")),
            entry("ele|node", new Format("TetGen", "tetgen")),
            entry("ugrid", new Format("UGRID", "ugrid")),
            entry("vtk", new Format("legacy VTK", "vtk")),
            entry("wkt", new Format("WKT", "wkt")),
            entry("xdmf|xmf", new Format("XDMF", "xdmf")));

    /**
     * Some of meshio's readers never end on a file that was cut short. They get so many seconds, and one for so many
     * bytes.
     */
    private static final long PATIENCE = 60, SLOWEST_READING = 100_000;

    private Meshio() {}

    /** The format of a file with this name and this beginning, if it is one of meshio's. */
    static Optional<Format> format(String file, String head) {
        if (head.matches("(?s)\\s*\\(\\d+ .*")) return Optional.of(new Format("Fluent", "ansys"));
        return BY_ENDINGS.entrySet().stream()
                .filter(e -> file.toLowerCase(Locale.ROOT).matches("(?s).*\\.(" + e.getKey() + ")"))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    /** A file's name as one word of a shell's command, and not as an option. */
    static String quoted(String file) {
        String name = file.startsWith("-") ? "./" + file : file;
        return name.matches("[\\w./+-]+") ? name : "'" + name.replace("'", "'\\''") + "'";
    }

    static MeshBuilder read(String file, Format format) {
        String python = System.getProperty("eddy.python", Objects.requireNonNullElse(System.getenv("EDDY_PYTHON"), ""));
        String byHand = "meshio convert --input-format " + format.key + " " + quoted(file) + " converted.vtu";
        if (python.isEmpty())
            throw new EddyException(file + " is in the " + format.name
                    + " format, which Eddy reads through meshio. Start Eddy with"
                    + " its launcher, set EDDY_PYTHON to a Python that has meshio, or convert the file: " + byHand);
        try {
            Path result = Files.createTempFile("eddy-mesh", ".bin");
            Path log = Files.createTempFile("eddy-mesh", ".log");
            try {
                // Isolated, Python imports nothing from the working folder. No shell sees the file's name.
                ProcessBuilder command = new ProcessBuilder(
                        python, "-I", "-", Path.of(file).toAbsolutePath().toString(), format.key, result.toString());
                long seconds = PATIENCE + Files.size(Path.of(file)) / SLOWEST_READING;
                if (succeeds(command.redirectErrorStream(true).redirectOutput(log.toFile()), seconds))
                    return parse(new Scanner(file, Input.bytes(result.toString())));
                String reason = Input.text(Files.readAllBytes(log))
                        .strip()
                        .lines()
                        .reduce("it did not finish, and the file may have been cut short", (earlier, last) -> last);
                throw new EddyException("meshio cannot read " + file + " in the " + format.name + " format (" + reason
                        + "). Export the mesh in another format, such as Gmsh's or VTU.");
            } finally {
                Files.deleteIfExists(result);
                Files.deleteIfExists(log);
            }
        } catch (IOException e) {
            throw new EddyException(
                    "Cannot run " + python + " to read " + file + " in the " + format.name + " format ("
                            + e.getMessage() + "). Mend EDDY_PYTHON, or convert the file: " + byHand,
                    e);
        }
    }

    private static boolean succeeds(ProcessBuilder command, long seconds) throws IOException {
        Process process = command.start();
        try {
            try (InputStream script =
                            Objects.requireNonNull(Meshio.class.getResourceAsStream("/eddy/convert_mesh.py"));
                    OutputStream input = process.getOutputStream()) {
                script.transferTo(input);
            }
            for (long tenths = 0; tenths < 10 * seconds && !process.waitFor(100, TimeUnit.MILLISECONDS); tenths++)
                Progress.checkInterrupt();
            return !process.isAlive() && process.exitValue() == 0;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            Progress.checkInterrupt();
            throw new IOException("interrupted", e);
        } finally {
            process.destroyForcibly();
        }
    }

    private static MeshBuilder parse(Scanner in) {
        in.binary = true;
        MeshBuilder builder = new MeshBuilder();
        double[] points =
                IntStream.range(0, 3 * in.count(4)).mapToDouble(i -> in.real()).toArray();
        for (int i = 0; i < points.length; i += 3) builder.node(new Vector(points[i], points[i + 1], points[i + 2]));
        int[][] blocks = new int[in.count(4)][];
        CellType[] types = new CellType[blocks.length];
        for (int b = 0; b < blocks.length; b++) {
            types[b] = CellType.vtk(
                    in.integer(4), (int) in.integer(4), problem -> new EddyException(in.file + ": " + problem + "."));
            blocks[b] = integers(in);
        }
        int[] joined = Welding.of(
                points,
                Arrays.stream(blocks)
                        .flatMapToInt(Arrays::stream)
                        .asDoubleStream()
                        .toArray());
        for (int b = 0; b < blocks.length; b++) {
            int[] order = types[b].nodes();
            for (int first = 0; first < blocks[b].length; first += order.length) {
                int[] own = new int[order.length];
                for (int k = 0; k < own.length; k++) own[order[k]] = joined[blocks[b][first + k]];
                types[b].addTo(builder, own);
            }
        }
        for (int groups = in.count(4); groups > 0; groups--) {
            int[] letters = integers(in);
            String name = new String(letters, 0, letters.length);
            for (int cell : integers(in)) builder.name(cell, name);
        }
        return builder;
    }

    private static int[] integers(Scanner in) {
        return IntStream.range(0, in.count(4)).map(i -> (int) in.integer(4)).toArray();
    }
}
