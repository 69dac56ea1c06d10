package eddy.mesh.internal;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Input;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.mesh.MeshBuilder;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * VTK's unstructured grids: as text, in base64 or appended, with or without zlib. Document types and entities are
 * refused.
 */
final class VtuReader {
    private static final long INFLATED_LIMIT = 2_000_000_000L;
    /** zlib cannot pack more tightly than this. */
    private static final int BEST_RATIO = 1032;
    /** The cell data in which meshers put labels. */
    private static final List<String> LABELS =
            List.of("gmsh:physical", "CellEntityIds", "medit:ref", "su2:tag", "attribute", "Label");

    private record Array(Map<String, String> attributes, StringBuilder text, int line) {}

    private final String file;
    private final byte[] content;
    private final Map<String, String> root = new HashMap<>();
    private final Map<String, Array> arrays = new HashMap<>();
    private final TreeSet<Long> offsets = new TreeSet<>();
    private int appended;
    private boolean raw;
    private int line = 1;

    VtuReader(String file, byte[] content) {
        this.file = file;
        this.content = content;
    }

    private EddyException error(String problem) {
        return new EddyException(file + ", line " + line + ": " + problem + ".");
    }

    MeshBuilder read() {
        try {
            parse(withoutAppendedData());
        } catch (XMLStreamException e) {
            throw error("the XML is damaged (" + String.valueOf(e.getMessage()).replaceAll("\\s+", " ") + ")");
        }
        if (!"UnstructuredGrid".equals(root.get("type")))
            throw error("this is no VTK file of the type UnstructuredGrid");
        MeshBuilder builder = new MeshBuilder();
        double[] points = numbers("Points");
        for (int i = 0; i + 2 < points.length; i += 3) {
            if (!Double.isFinite(points[i] + points[i + 1] + points[i + 2]))
                throw error("point " + i / 3 + " is not finite");
            builder.node(new Vector(points[i], points[i + 1], points[i + 2]));
        }
        double[] labels = LABELS.stream()
                .map(n -> "CellData/" + n)
                .filter(arrays::containsKey)
                .findFirst()
                .map(this::numbers)
                .orElse(new double[0]);
        double[] types = numbers("Cells/types");
        double[] ends = numbers("Cells/offsets");
        double[] nodes = numbers("Cells/connectivity");
        if (ends.length != types.length)
            throw error("there are " + types.length + " cell types but " + ends.length + " offsets");
        Map<List<Long>, CellType> known = new HashMap<>();
        int[] joined = Welding.of(points, nodes);
        for (int c = 0, from = 0; c < types.length; from = (int) ends[c++]) {
            CellType type = known.computeIfAbsent(
                    List.of((long) types[c], (long) ends[c] - from),
                    key -> type(key.get(0), key.get(1).intValue()));
            int[] own = new int[type.nodes().length];
            if (ends[c] != from + own.length || ends[c] > nodes.length)
                throw error("the offsets do not fit cell " + c + ", a " + type.shape());
            for (int k = 0; k < own.length; k++) {
                if (!(nodes[from + k] >= 0 && 3 * nodes[from + k] + 2 < points.length))
                    throw error("cell " + c + " uses a point that the file lacks");
                own[type.nodes()[k]] = joined[(int) nodes[from + k]];
            }
            type.addTo(builder, own);
            if (labels.length == types.length && labels[c] > 0) builder.name(c, Text.number(labels[c]));
        }
        return builder;
    }

    private CellType type(long code, int count) {
        boolean old = root.getOrDefault("version", "0").matches("[01](\\..*)?|2\\.0");
        return code == 72 && count == 27 && old
                ? CellType.oldLagrangeHexahedron()
                : CellType.vtk(code, count, this::error);
    }

    /** Raw appended data is no XML. */
    private byte[] withoutAppendedData() {
        String text = new String(content, StandardCharsets.ISO_8859_1);
        int tag = text.indexOf("<AppendedData");
        if (tag < 0) return content;
        appended = text.indexOf('_', tag) + 1;
        if (appended == 0) throw error("the appended data is missing; the file may have been cut short");
        raw = text.substring(tag, appended).contains("raw");
        return (text.substring(0, tag) + "</VTKFile>").getBytes(StandardCharsets.ISO_8859_1);
    }

    private void parse(byte[] xml) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        XMLStreamReader in = factory.createXMLStreamReader(new java.io.StringReader(Input.text(xml)));
        Deque<String> open = new ArrayDeque<>(List.of(""));
        StringBuilder text = new StringBuilder();
        int pieces = 0;
        while (in.hasNext()) {
            int event = in.next();
            line = Math.max(line, in.getLocation().getLineNumber());
            if (event == XMLStreamConstants.DTD) throw error("a VTU file has no document type, and none is read");
            if (event == XMLStreamConstants.END_ELEMENT) open.pop();
            if (in.isCharacters() && open.element().equals("DataArray"))
                text.append(in.getTextCharacters(), in.getTextStart(), in.getTextLength());
            if (event != XMLStreamConstants.START_ELEMENT) continue;
            Map<String, String> attributes = new HashMap<>();
            for (int i = 0; i < in.getAttributeCount(); i++)
                attributes.put(
                        in.getAttributeLocalName(i), in.getAttributeValue(i).strip());
            if (in.getLocalName().equals("VTKFile")) root.putAll(attributes);
            if (in.getLocalName().equals("Piece") && ++pieces > 1)
                throw error("the grid has several pieces. Merge them first, as with ParaView's Clean to Grid");
            if (in.getLocalName().equals("DataArray")) {
                text = new StringBuilder();
                arrays.put(
                        open.element().equals("Points") ? "Points" : open.element() + "/" + attributes.get("Name"),
                        new Array(attributes, text, line));
                if (attributes.getOrDefault("offset", "").matches("\\d{1,10}"))
                    offsets.add(Long.parseLong(attributes.get("offset")));
            }
            open.push(in.getLocalName());
        }
    }

    private double[] numbers(String name) {
        Array array = arrays.get(name);
        if (array == null) throw error("the array " + name + " is missing");
        line = array.line;
        try {
            if (!"ascii".equals(array.attributes.get("format")))
                return decode(unpack(stored(array)), array.attributes.getOrDefault("type", ""));
            return java.util.regex.Pattern.compile("\\s+")
                    .splitAsStream(array.text)
                    .filter(s -> !s.isEmpty())
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        } catch (IllegalArgumentException | java.nio.BufferUnderflowException | DataFormatException e) {
            throw error("the array " + name + " is damaged, or the file was cut short");
        }
    }

    private ByteBuffer stored(Array array) {
        CharSequence encoded = array.text;
        if ("appended".equals(array.attributes.get("format"))) {
            long offset = Long.parseLong(array.attributes.getOrDefault("offset", ""));
            Long next = offsets.higher(offset);
            int from = (int) Math.min(content.length, appended + Math.max(0, offset));
            int to = next == null ? content.length : (int) Math.min(content.length, appended + next);
            if (raw) return ByteBuffer.wrap(content, from, to - from);
            encoded = new String(content, from, to - from, StandardCharsets.ISO_8859_1).split("<", 2)[0];
        }
        // The header may be encoded on its own, with padding of its own.
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String part : encoded.toString().replaceAll("\\s+", "").split("=+", -1))
            bytes.writeBytes(Base64.getDecoder().decode(part));
        return ByteBuffer.wrap(bytes.toByteArray());
    }

    private long size(ByteBuffer in) {
        long size = "UInt64".equals(root.get("header_type")) ? in.getLong() : in.getInt();
        if (size < 0 || size > INFLATED_LIMIT) throw new IllegalArgumentException();
        return size;
    }

    private ByteBuffer unpack(ByteBuffer in) throws DataFormatException {
        ByteOrder order = "BigEndian".equals(root.get("byte_order")) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        long first = size(in.order(order));
        String compressor = root.getOrDefault("compressor", "");
        if (first > in.remaining()) throw new IllegalArgumentException();
        if (compressor.isEmpty()) return in.limit(in.position() + (int) first);
        if (!compressor.equals("vtkZLibDataCompressor"))
            throw error(compressor + " is not read. Save the file with zlib or without compression");
        long block = size(in);
        long last = size(in);
        long total = first == 0 ? 0 : (first - 1) * block + (last == 0 ? block : last);
        if (total > Math.min(INFLATED_LIMIT, (long) BEST_RATIO * in.remaining()))
            throw error("an array claims " + total + " bytes, more than the file can hold or the limit of 2 GB");
        Require.memory("An array of " + file, 10.0 * total);
        int[] packed = IntStream.range(0, (int) first).map(b -> (int) size(in)).toArray();
        ByteBuffer out = ByteBuffer.allocate((int) total).order(order);
        for (int length : packed) {
            Inflater inflater = new Inflater();
            try {
                inflater.setInput(in.duplicate().limit(in.position() + length));
                inflater.inflate(out);
            } finally {
                inflater.end();
            }
            in.position(in.position() + length);
        }
        if (out.hasRemaining()) throw new DataFormatException();
        return out.flip();
    }

    private double[] decode(ByteBuffer in, String type) {
        if (!type.matches("U?Int(8|16|32|64)|Float(32|64)"))
            throw error("the number type \"" + type + "\" is not known");
        int bits = Integer.parseInt(type.replaceAll("\\D", ""));
        boolean real = type.startsWith("F");
        long mask = type.startsWith("U") && bits < 64 ? (1L << bits) - 1 : -1;
        double[] values = new double[in.remaining() / (bits / 8)];
        for (int i = 0; i < values.length; i++) {
            if (real) values[i] = bits == 32 ? in.getFloat() : in.getDouble();
            else
                values[i] = (double) (mask
                        & (bits == 8
                                ? in.get()
                                : bits == 16 ? in.getShort() : bits == 32 ? in.getInt() : in.getLong()));
        }
        return values;
    }
}
