package eddy.core.internal;

import eddy.core.EddyException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Named arrays with a row for each sample, written with all their digits as CSV or as NumPy's .npz. */
@SuppressWarnings("ByteBufferBackingArray") // The buffers come from allocate.
public final class Columns {
    /** NumPy's format 1.0 starts with these bytes and the header's length, and pads the header to a multiple of 64. */
    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};

    private static final int ALIGNMENT = 64;

    /** Rows of {@code width} numbers; a width of 0 is a plain list of numbers. */
    private record Array(double[] values, int width) {}

    private final int rows;
    private final Map<String, Array> arrays = new LinkedHashMap<>();
    private final Map<String, byte[]> extras = new LinkedHashMap<>();

    public Columns(int rows) {
        this.rows = rows;
    }

    /** Whether the name ends in .csv or .npz. */
    public static boolean writes(String file) {
        return Output.extension(file).matches("csv|npz");
    }

    /** Adds a number for each row. */
    public Columns scalar(String name, double[] values) {
        return vector(name, values, 0);
    }

    /**
     * Adds so many numbers for each row. In CSV they are the columns name_x, name_y and name_z, or x, y and z for
     * "points".
     */
    public Columns vector(String name, double[] values, int width) {
        arrays.put(unused(name), new Array(values, width));
        return this;
    }

    /** Adds rows of indices, which only .npz can hold. */
    public Columns indices(String name, int[] values, int width) {
        ByteBuffer data = npy("<i4", values.length / width + ", " + width, 4.0 * values.length);
        data.asIntBuffer().put(values);
        extras.put(unused(name), data.array());
        return this;
    }

    private String unused(String name) {
        return arrays.containsKey(name) || extras.containsKey(name) ? unused(name + "_") : name;
    }

    /** Writes the format of the file's extension. */
    public void save(String file) {
        if (!writes(file))
            throw new EddyException("Cannot save numbers as \"" + file + "\". End the name in .csv or .npz.");
        if (Output.extension(file).equals("csv")) Output.write(Path.of(file), csv());
        else Output.write(Path.of(file), npz());
    }

    private String csv() {
        StringJoiner header = new StringJoiner(",", "", "\n");
        arrays.forEach((name, array) -> {
            if (array.width == 0) header.add(Text.csv(name));
            for (int c = 0; c < array.width; c++)
                header.add(Text.csv((name.equals("points") ? "" : name + "_") + "xyz".charAt(c)));
        });
        StringBuilder text = new StringBuilder(header.toString());
        for (int row = 0; row < rows; row++) {
            for (Array array : arrays.values()) {
                int width = Math.max(1, array.width);
                for (int c = 0; c < width; c++)
                    text.append(array.values[row * width + c]).append(',');
            }
            text.setCharAt(text.length() - 1, '\n');
        }
        return text.toString();
    }

    private byte[] npz() {
        Map<String, byte[]> entries = new LinkedHashMap<>();
        arrays.forEach((name, array) -> {
            ByteBuffer data =
                    npy("<f8", rows + "," + (array.width == 0 ? "" : " " + array.width), 8.0 * array.values.length);
            data.asDoubleBuffer().put(array.values);
            entries.put(name, data.array());
        });
        entries.putAll(extras);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (var entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey() + ".npy"));
                zip.write(entry.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** An array's header, with room for its data after it. */
    private static ByteBuffer npy(String type, String shape, double dataBytes) {
        String header = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }";
        int start = MAGIC.length + Short.BYTES;
        header += " ".repeat(Math.floorMod(-(start + header.length() + 1), ALIGNMENT)) + "\n";
        return ByteBuffer.allocate(Require.length("The file", start + header.length() + dataBytes, 1))
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(MAGIC)
                .putShort((short) header.length())
                .put(header.getBytes(StandardCharsets.US_ASCII));
    }
}
