package eddy.mesh.internal;

import eddy.mesh.MeshBuilder;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The text formats that list nodes and cells by position: FreeFEM's, Medit's and SU2's. Numeric labels become names. */
final class ListedMesh {
    private static final Map<String, Integer> MEDIT_CELLS = Map.of(
            "edges",
            1,
            "triangles",
            2,
            "quadrilaterals",
            3,
            "tetrahedra",
            4,
            "hexahedra",
            5,
            "prisms",
            6,
            "pyramids",
            7,
            "edgesp2",
            8,
            "trianglesp2",
            9,
            "quadrilateralsq2",
            10);

    private final Scanner in;
    private final MeshBuilder builder = new MeshBuilder();
    /** Cells may come before their nodes, so they wait here. */
    private final List<Runnable> cells = new ArrayList<>();

    private int nodes;

    ListedMesh(Scanner in) {
        this.in = in;
    }

    MeshBuilder freeFem() {
        int[] counts = {in.count(4), in.count(4), in.count(4)};
        in.line();
        int dimension = in.wordsInLine() == 4 ? 3 : 2;
        labelledNodes(counts[0], dimension);
        labelledCells(counts[1], CellType.straight(Shape.of(dimension, dimension + 1)));
        labelledCells(counts[2], CellType.straight(Shape.of(dimension - 1, dimension)));
        return finish();
    }

    MeshBuilder medit() {
        int dimension = 3;
        while (in.hasMore()) {
            String word = in.word().toLowerCase(Locale.ROOT);
            if (word.equals("end")) break;
            if (word.startsWith("#")) in.line();
            else if (word.equals("dimension")) dimension = dimension(in.integer(4));
            else if (word.equals("vertices")) labelledNodes(in.count(4), dimension);
            else if (MEDIT_CELLS.containsKey(word))
                labelledCells(in.count(4), CellType.gmsh(MEDIT_CELLS.get(word), in::error));
            else if (word.matches("(tetrahedra|hexahedra|prisms|triangles|quadrilaterals)[pq]\\d"))
                throw in.error("Medit's " + word + " are not read. Save the mesh in Gmsh's format");
        }
        return finish();
    }

    MeshBuilder su2() {
        int dimension = 2;
        String marker = "";
        while (in.hasMore()) {
            String[] pair = in.line().replaceAll("%.*", "").split("=", 2);
            String value = pair.length < 2 ? "" : pair[1].strip();
            switch (pair[0].strip()) {
                case "NDIME" -> dimension = dimension(number(value));
                case "MARKER_TAG" -> marker = value;
                case "NELEM", "MARKER_ELEMS" -> {
                    for (long n = number(value); n > 0; n--) {
                        cell(
                                CellType.vtk(in.integer(4), in::error),
                                0,
                                pair[0].strip().equals("NELEM") ? "" : marker,
                                false);
                        in.line();
                    }
                }
                case "NPOIN" -> {
                    for (long n = number(value); n > 0; n--) {
                        node(dimension);
                        in.line();
                    }
                }
                case "NZONE" -> {
                    if (number(value) > 1) throw in.error("the mesh has several zones. Save each in a file of its own");
                }
                default -> {
                    if (pair.length < 2 && !pair[0].isBlank() && marker.isEmpty())
                        throw in.error("expected a keyword such as NPOIN=; a count above may be wrong");
                }
            }
        }
        return finish();
    }

    private long number(String value) {
        String first = value.split("\\s+", -1)[0];
        if (!first.matches("\\d{1,10}")) throw in.error("expected a count but found \"" + first + "\"");
        return Long.parseLong(first);
    }

    private int dimension(long value) {
        if (value < 2 || value > 3) throw in.error("the dimension is 2 or 3, not " + value);
        return (int) value;
    }

    private void node(int dimension) {
        builder.node(in.point(dimension));
        nodes++;
    }

    private void labelledNodes(int count, int dimension) {
        for (int n = 0; n < count; n++) {
            node(dimension);
            in.integer(4);
        }
    }

    private void labelledCells(int count, CellType type) {
        for (int n = 0; n < count; n++) cell(type, 1, "", true);
    }

    private void cell(CellType type, int firstNumber, String marker, boolean labelled) {
        int[] own = new int[type.nodes().length];
        for (int k : type.nodes())
            own[k] = (int) Math.max(-1, Math.min(Integer.MAX_VALUE, in.integer(4) - firstNumber));
        long label = labelled ? in.integer(4) : 0;
        String name = label == 0 ? marker : Long.toString(label);
        int position = in.position();
        cells.add(() -> {
            for (int node : own)
                if (node < 0 || node >= nodes)
                    throw in.errorAt(position, "a cell uses a node that is not among the file's " + nodes);
            int cell = type.addTo(builder, own);
            if (!name.isEmpty()) builder.name(cell, name);
        });
    }

    private MeshBuilder finish() {
        cells.forEach(Runnable::run);
        return builder;
    }
}
