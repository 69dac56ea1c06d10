package eddy.time;

import eddy.core.EddyException;
import eddy.core.internal.Input;
import eddy.core.internal.Output;
import eddy.core.internal.Require;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.zip.CRC32C;

/**
 * The format of checkpoints. All numbers are big-endian, and counts and lengths take 4 bytes unless said otherwise.
 *
 * <p>A list of entries is their number, and for each the length and UTF-8 bytes of its name, D for doubles or L for
 * longs, its length and its values.
 *
 * <p>Version 1 is the 8 bytes EDDYCKPT, the version, one list, and the CRC-32C of all that.
 *
 * <p>Version 2 starts with EDDYCKPT, the version, the file's length in 8 bytes, and the CRC-32C of these. Records
 * follow up to that length; what lies beyond it is an append that was cut off. A record is its length, the length
 * and bytes of a prefix, a list, and the CRC-32C of all that. It replaces the entries whose names start with the
 * prefix.
 */
final class CheckpointFile {
    private static final byte[] MAGIC = "EDDYCKPT".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 2;
    private static final int HEADER = MAGIC.length + 16;

    private CheckpointFile() {}

    /** Replaces a file, and returns its length. */
    static long write(String file, Map<String, Object> entries) {
        byte[] record = record("", entries);
        int length = Require.length("The checkpoint", (double) HEADER + record.length, 1);
        Output.write(
                Path.of(file),
                ByteBuffer.allocate(length).put(header(length)).put(record).array());
        return length;
    }

    /** Whether a file is as it was left. */
    static boolean hasLength(String file, long length) {
        return Input.expanded(Path.of(file)).toFile().length() == length;
    }

    /**
     * Appends a record for each prefix, and returns the new length. The header tells of them only once they are on the
     * disk.
     */
    static long append(String file, long length, Set<String> prefixes, NavigableMap<String, Object> entries) {
        try (RandomAccessFile out =
                new RandomAccessFile(Input.expanded(Path.of(file)).toFile(), "rw")) {
            out.seek(length);
            for (String prefix : prefixes) out.write(record(prefix, Checkpoint.below(entries, prefix)));
            long longer = out.getFilePointer();
            out.getChannel().force(false);
            out.seek(0);
            out.write(header(longer));
            return longer;
        } catch (IOException e) {
            throw new EddyException("Cannot write " + file + " (" + e + "). Choose a place where you may write.", e);
        }
    }

    private static byte[] header(long length) {
        return sealed(ByteBuffer.allocate(HEADER).put(MAGIC).putInt(VERSION).putLong(length));
    }

    private static byte[] record(String prefix, Map<String, Object> entries) {
        byte[] start = prefix.getBytes(StandardCharsets.UTF_8);
        double size = 16 + start.length;
        for (var entry : entries.entrySet())
            size += 9
                    + entry.getKey().getBytes(StandardCharsets.UTF_8).length
                    + 8.0
                            * (entry.getValue() instanceof double[] numbers
                                    ? numbers.length
                                    : ((long[]) entry.getValue()).length);
        ByteBuffer out = ByteBuffer.allocate(Require.length("The checkpoint", size, 1));
        out.putInt(out.capacity()).putInt(start.length).put(start).putInt(entries.size());
        entries.forEach((name, values) -> {
            byte[] key = name.getBytes(StandardCharsets.UTF_8);
            out.putInt(key.length).put(key);
            if (values instanceof double[] numbers) {
                out.put((byte) 'D').putInt(numbers.length);
                for (double number : numbers) out.putDouble(number);
            } else if (values instanceof long[] counts) {
                out.put((byte) 'L').putInt(counts.length);
                for (long count : counts) out.putLong(count);
            }
        });
        return sealed(out);
    }

    /** Ends a buffer with the checksum of its content. */
    private static byte[] sealed(ByteBuffer out) {
        out.putInt(checksum(out, 0, out.position()));
        byte[] bytes = new byte[out.position()];
        out.get(0, bytes);
        return bytes;
    }

    private static int checksum(ByteBuffer bytes, int from, int to) {
        CRC32C sum = new CRC32C();
        sum.update(bytes.slice(from, to - from));
        return (int) sum.getValue();
    }

    /** Reads the entries of a file of any version up to this one. */
    static void read(String file, NavigableMap<String, Object> entries) {
        byte[] bytes = Input.bytes(file);
        if (bytes.length < MAGIC.length + 12 || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length))
            throw new EddyException(file + " is not a checkpoint, or a damaged one. Name another file.");
        ByteBuffer in = ByteBuffer.wrap(bytes).position(MAGIC.length);
        int version = in.getInt();
        if (version > VERSION)
            throw new EddyException(
                    file + " is a checkpoint of version " + version + ", and this Eddy reads up to version " + VERSION
                            + ". Use the newer Eddy that wrote it; if there is none, the file is damaged.");
        try {
            checkSeal(in, 0, version == 1 ? bytes.length : HEADER, file);
            if (version == 1) readEntries(in, entries, file);
            else readRecords(in, entries, file);
        } catch (BufferUnderflowException e) {
            throw damaged(file);
        }
    }

    private static void readRecords(ByteBuffer in, NavigableMap<String, Object> entries, String file) {
        long length = in.getLong();
        for (int start = HEADER; start < length; ) {
            if (start >= in.limit()) throw damaged(file);
            int size = in.position(start).getInt();
            checkSeal(in, start, (long) start + size, file);
            Checkpoint.below(entries, readName(in, file)).clear();
            readEntries(in, entries, file);
            start += size;
        }
    }

    private static void checkSeal(ByteBuffer in, int from, long to, String file) {
        if (to < from + 8L || to > in.limit() || in.getInt((int) to - 4) != checksum(in, from, (int) to - 4))
            throw damaged(file);
    }

    private static void readEntries(ByteBuffer in, Map<String, Object> entries, String file) {
        for (int count = in.getInt(); count > 0; count--) {
            String name = readName(in, file);
            byte type = in.get();
            long[] bits = new long[readLength(in, 8, file)];
            for (int i = 0; i < bits.length; i++) bits[i] = in.getLong();
            entries.put(
                    name,
                    type == 'L'
                            ? bits
                            : Arrays.stream(bits)
                                    .mapToDouble(Double::longBitsToDouble)
                                    .toArray());
        }
    }

    private static String readName(ByteBuffer in, String file) {
        byte[] name = new byte[readLength(in, 1, file)];
        in.get(name);
        return new String(name, StandardCharsets.UTF_8);
    }

    private static int readLength(ByteBuffer in, int bytesEach, String file) {
        int length = in.getInt();
        if (length < 0 || length > in.remaining() / bytesEach) throw damaged(file);
        return length;
    }

    private static EddyException damaged(String file) {
        return new EddyException(
                "The checkpoint " + file + " is damaged. Restore it from a copy, or delete it to start again.");
    }
}
