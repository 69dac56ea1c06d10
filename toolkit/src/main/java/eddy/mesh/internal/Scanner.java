package eddy.mesh.internal;

import eddy.core.EddyException;
import eddy.core.Vector;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Reads words and numbers, as text or binary, from a file's bytes. Its errors name the file and the line. */
final class Scanner {
    private static final double[] POWERS =
            DoubleStream.iterate(1, p -> 10 * p).limit(23).toArray();

    private static final int MOST_DIGITS = 18;

    final String file;
    private final byte[] bytes;
    private final ByteBuffer buffer;
    private int at;
    boolean binary;

    Scanner(String file, byte[] bytes) {
        this.file = file;
        this.bytes = bytes;
        buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.length > 2 && bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBB && bytes[2] == (byte) 0xBF) at = 3;
    }

    int position() {
        return at;
    }

    /** How many words the next line has. */
    int wordsInLine() {
        int from = at;
        int words = hasMore() ? line().split("\\s+", -1).length : 0;
        at = from;
        return words;
    }

    /** How many numbers follow before the next word, not counting comments after #. */
    long numbersAhead() {
        int from = at;
        long count = 0;
        while (hasMore() && !Character.isLetter(bytes[at])) {
            if (bytes[at] == '#') line();
            else if (token() < at) count++;
        }
        at = from;
        return count;
    }

    Vector point(int dimension) {
        Vector point = new Vector(real(), real(), dimension == 3 ? real() : 0);
        if (!(point.norm() < 1e100)) throw error("a node is at " + point);
        return point;
    }

    EddyException error(String problem) {
        return errorAt(at, problem);
    }

    EddyException errorAt(int position, String problem) {
        int line = 1;
        for (int i = 0; i < position; i++) if (bytes[i] == '\n') line++;
        return new EddyException(file + ", line " + line + ": " + problem + ".");
    }

    void bigEndian() {
        buffer.order(ByteOrder.BIG_ENDIAN);
    }

    private boolean isBlank(int i) {
        return bytes[i] >= 0 && bytes[i] <= ' ';
    }

    boolean hasMore() {
        while (at < bytes.length && isBlank(at)) at++;
        return at < bytes.length;
    }

    boolean startsWith(String text) {
        byte[] wanted = text.getBytes(StandardCharsets.UTF_8);
        return hasMore()
                && Arrays.equals(bytes, at, Math.min(bytes.length, at + wanted.length), wanted, 0, wanted.length);
    }

    String word() {
        int from = token();
        return new String(bytes, from, Math.min(at - from, 200), StandardCharsets.UTF_8);
    }

    private int start() {
        if (!hasMore()) throw error("the file ends too early; it may have been cut short");
        return at;
    }

    private int token() {
        int from = start();
        while (at < bytes.length && !isBlank(at)) at++;
        return from;
    }

    /** The rest of the line, without the blanks around it. */
    String line() {
        int from = at;
        while (at < bytes.length && bytes[at] != '\n') at++;
        String line = new String(bytes, from, at - from, StandardCharsets.UTF_8);
        if (line.indexOf('\uFFFD') >= 0) line = new String(bytes, from, at - from, StandardCharsets.ISO_8859_1);
        at = Math.min(bytes.length, at + 1);
        return line.strip();
    }

    void expect(String wanted) {
        String found = word();
        if (!found.equals(wanted))
            throw error("expected " + wanted + " but found \"" + found + "\"; a count above may be wrong");
    }

    /** Moves on to the next line that starts with this text. */
    void skipTo(String text) {
        while (!startsWith(text)) {
            if (at == bytes.length) throw error("the file ends before " + text + "; it may have been cut short");
            while (at < bytes.length && bytes[at] != '\n') at++;
        }
    }

    private int take(int size) {
        if (bytes.length - at < size) throw error("the file ends too early; it may have been cut short");
        at += size;
        return at - size;
    }

    /** A whole number, which takes so many bytes in a binary file. */
    long integer(int size) {
        if (binary) return size == 4 ? buffer.getInt(take(4)) : buffer.getLong(take(8));
        int from = start();
        int first = bytes[from] == '-' || bytes[from] == '+' ? from + 1 : from;
        long value = digits(first, 0);
        if (at == first || at - first > MOST_DIGITS || !endsWord()) throw unexpected("a whole number", from);
        return bytes[from] == '-' ? -value : value;
    }

    /** Moves over the digits from a position, and appends them to a number. */
    private long digits(int from, long number) {
        int i = from;
        for (int digit; i < bytes.length && (digit = bytes[i] - '0') >= 0 && digit <= 9; i++)
            number = 10 * number + digit;
        at = i;
        return number;
    }

    private boolean endsWord() {
        return at == bytes.length || isBlank(at);
    }

    /** A count of things that follow, which the rest of the file must be able to hold. */
    int count(int size) {
        long count = integer(size);
        if (count < 0 || count > bytes.length - at)
            throw error("the count " + count + " is more than the file can hold; it is damaged or was cut short");
        return (int) count;
    }

    double real() {
        if (binary) return buffer.getDouble(take(8));
        int from = start();
        int first = bytes[from] == '-' ? from + 1 : from;
        long number = digits(first, 0);
        int whole = at - first;
        int decimals = 0;
        int zeros = 0;
        if (at < bytes.length && bytes[at] == '.') {
            int point = at + 1;
            while (number == 0 && point + zeros < bytes.length && bytes[point + zeros] == '0') zeros++;
            if (number == 0) zeros++;
            number = digits(point, number);
            decimals = at - point;
        }
        if (whole > 0
                && whole <= MOST_DIGITS
                && whole + decimals - zeros <= MOST_DIGITS
                && decimals < POWERS.length
                && endsWord()) {
            double size = quotient(number, POWERS[decimals]);
            if (!Double.isNaN(size)) return first > from ? -size : size;
        }
        at = from;
        token();
        try {
            return Double.parseDouble(new String(bytes, from, Math.min(at - from, 200), StandardCharsets.ISO_8859_1)
                    .replace('D', 'e')
                    .replace('d', 'e'));
        } catch (NumberFormatException e) {
            throw unexpected("a number", from);
        }
    }

    /** The correctly rounded quotient, from the division's exact remainder; NaN if it is too near a tie to tell. */
    private static double quotient(long number, double divisor) {
        double rounded = (double) number;
        double quotient = rounded / divisor;
        if (number < 1L << 53) return quotient;
        double rest = (Math.fma(-quotient, divisor, rounded) + (double) (number - (long) rounded)) / divisor;
        return quotient + rest * (1 - 1e-9) == quotient + rest * (1 + 1e-9) ? quotient + rest : Double.NaN;
    }

    private EddyException unexpected(String wanted, int from) {
        at = from;
        return error("expected " + wanted + " but found \"" + word() + "\"");
    }
}
