package eddy.mesh.internal;

import eddy.mesh.MeshBuilder;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The text formats that list nodes and cells by position: FreeFEM's, Medit's and SU2's. Numeric labels become names.
 */
final class ListedMesh {
    /** The sections of cells, in the order of Gmsh's codes for the straight ones. */
    private static final List<String> MEDIT_CELLS =
            List.of("edges", "triangles", "quadrilaterals", "tetrahedra", "hexahedra", "prisms", "pyramids");

    private final Scanner in;
    private final MeshBuilder builder = new MeshBuilder();
    /** Cells may come before their nodes, so they wait here. */
    private final List<Runnable> cells = new ArrayList<>();

    private final Set<CellType> kinds = new HashSet<>();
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
            else if (word.equals("vertices")) meditNodes(dimension);
            else if (MEDIT_CELLS.contains(word.replaceFirst("[pq]\\d$", ""))) meditCells(word);
        }
        return finish();
    }

    /** How many numbers each entry of a section has before its label. */
    private int numbersEach(int count) {
        long numbers = in.numbersAhead();
        if (numbers % count != 0)
            throw in.error("the section has " + numbers + " numbers for its " + count
                    + " entries; the count may be wrong, or the file was cut short");
        return (int) (numbers / count) - 1;
    }

    private void meditNodes(int stated) {
        int count = in.count(4);
        labelledNodes(count, count == 0 ? stated : dimension(numbersEach(count)));
    }

    /** Gmsh writes cells of a higher order into the sections of the straight ones, so the numbers tell the order. */
    private void meditCells(String section) {
        int count = in.count(4);
        if (count == 0) return;
        String plain = section.replaceFirst("[pq]\\d$", "");
        CellType straight = CellType.gmsh(MEDIT_CELLS.indexOf(plain) + 1, in::error);
        int each = numbersEach(count);
        // The order of the nodes is known for these only.
        boolean known = straight.shape().dimension() < 3 ? !section.matches(".*[pq][3-9]") : section.equals(plain);
        CellType type = straight.withNodes(each)
                .filter(t -> known)
                .orElseThrow(() -> in.error("Medit's " + section + " with " + each
                        + " nodes are not read. Save the mesh in Gmsh's format"));
        kinds.add(type);
        labelledCells(count, type);
    }

    MeshBuilder su2() {
        int dimension = 2;
        String marker = "";
        boolean pastMesh = false;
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
                        if (in.line().replaceAll("%.*", "").strip().split("\\s+", -1).length > 1)
                            throw in.errorAt(
                                    in.position() - 1,
                                    "the cell has more nodes than its type; SU2's cells are of first order");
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
                    // Words are passed over, as SU2 does. After the markers come sections of numbers that are not the
                    // mesh's.
                    if (pair.length == 2
                            && !marker.isEmpty()
                            && !pair[0].strip().equals("NMARK")) pastMesh = true;
                    if (pair.length < 2 && !pastMesh && pair[0].matches("\\s*[-+.]?\\d.*"))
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
        CellType.warnOfReduction(in.file, kinds);
        return builder;
    }
}
