package eddy.time;

import eddy.core.EddyException;
import eddy.core.internal.Input;
import eddy.core.internal.Output;
import eddy.core.internal.Require;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * The content of a checkpoint file: named arrays. Version 1 of the format is, in big-endian order, the 8 bytes EDDYCKPT, the
 * version and the number of entries; for each the length and UTF-8 bytes of its name, D for doubles or L for longs, its
 * length and its values; and last the CRC-32C of all that. Versions, counts and lengths take 4 bytes.
 */
public final class Checkpoint {
    private static final byte[] MAGIC = "EDDYCKPT".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 1;

    private final Map<String, Object> entries = new LinkedHashMap<>();

    /** An empty checkpoint. */
    public Checkpoint() {}

    /** A state that saves into a part of this checkpoint, in place of what that part held. */
    public State saving(String part) {
        entries.keySet().removeIf(name -> name.startsWith(part + "/"));
        return new State(entries, part + "/", false);
    }

    /** A state that restores from a part of this checkpoint. */
    public State restoring(String part) {
        return new State(entries, part + "/", true);
    }

    /** Replaces the file; a crash leaves either the old one or the new. */
    public void save(String file) {
        double size = MAGIC.length + 12;
        for (var e : entries.entrySet())
            size += 9
                    + e.getKey().getBytes(StandardCharsets.UTF_8).length
                    + 8.0 * (e.getValue() instanceof double[] d ? d.length : ((long[]) e.getValue()).length);
        ByteBuffer out = ByteBuffer.allocate(Require.length("The checkpoint", size, 1));
        out.put(MAGIC).putInt(VERSION).putInt(entries.size());
        entries.forEach((name, values) -> {
            byte[] key = name.getBytes(StandardCharsets.UTF_8);
            out.putInt(key.length).put(key);
            if (values instanceof double[] d) {
                out.put((byte) 'D').putInt(d.length);
                for (double v : d) out.putDouble(v);
            } else if (values instanceof long[] l) {
                out.put((byte) 'L').putInt(l.length);
                for (long v : l) out.putLong(v);
            }
        });
        Output.write(Path.of(file), out.putInt(checksum(out.array())).array());
    }

    /** Reads a file, and refuses one that is damaged or of a later version. */
    public static Checkpoint read(String file) {
        byte[] bytes = Input.bytes(file);
        if (bytes.length < MAGIC.length + 12 || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length))
            throw new EddyException(file + " is not a checkpoint, or a damaged one. Name another file.");
        ByteBuffer in = ByteBuffer.wrap(bytes, MAGIC.length, bytes.length - MAGIC.length - 4);
        int version = in.getInt();
        if (version > VERSION)
            throw new EddyException(
                    file + " is a checkpoint of version " + version + ", and this Eddy reads up to version " + VERSION
                            + ". Use the newer Eddy that wrote it; if there is none, the file is damaged.");
        if (version < 1 || ByteBuffer.wrap(bytes).getInt(bytes.length - 4) != checksum(bytes)) throw damaged(file);
        Checkpoint checkpoint = new Checkpoint();
        try {
            for (int count = in.getInt(); count > 0; count--) {
                byte[] name = new byte[length(in, 1, file)];
                in.get(name);
                byte type = in.get();
                long[] bits = new long[length(in, 8, file)];
                for (int i = 0; i < bits.length; i++) bits[i] = in.getLong();
                checkpoint.entries.put(
                        new String(name, StandardCharsets.UTF_8),
                        type == 'L'
                                ? bits
                                : Arrays.stream(bits)
                                        .mapToDouble(Double::longBitsToDouble)
                                        .toArray());
            }
        } catch (BufferUnderflowException e) {
            throw damaged(file);
        }
        return checkpoint;
    }

    private static int length(ByteBuffer in, int bytesEach, String file) {
        int length = in.getInt();
        if (length < 0 || length > in.remaining() / bytesEach) throw damaged(file);
        return length;
    }

    private static int checksum(byte[] content) {
        CRC32C sum = new CRC32C();
        sum.update(content, 0, content.length - 4);
        return (int) sum.getValue();
    }

    private static EddyException damaged(String file) {
        return new EddyException(
                "The checkpoint " + file + " is damaged. Restore it from a copy, or delete it to start again.");
    }
}
