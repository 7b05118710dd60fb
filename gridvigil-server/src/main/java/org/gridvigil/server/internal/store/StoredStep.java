package org.gridvigil.server.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridvigil.detect.Statistic;

/**
 * The readings of all meters in one step, each in its meter's own unit.
 *
 * @param times the time of each row of the interval
 * @param rows the readings of each row, with NaN where one is missing
 * @param recovered what each meter should have read in the last row
 * @param tests the detector's statistics after this step
 * @param watchedShare the share of the meters that were watched. It is stored beside the encoded form
 */
public record StoredStep(
        long step,
        List<String> times,
        List<DoubleBuffer> rows,
        FloatBuffer recovered,
        List<Statistic> tests,
        OptionalDouble watchedShare) {
    public String time() {
        return times.get(times.size() - 1);
    }

    public double lastReading(int meter) {
        return rows.get(rows.size() - 1).get(meter);
    }

    /**
     * Returns the stored form, which is big-endian. It has the numbers of rows, meters and tests, then each row's time
     * and readings, then the recovered values, and then each test's name, value and threshold.
     */
    byte[] encode() {
        int meters = recovered.limit();
        List<byte[]> texts = Stream.concat(times.stream(), tests.stream().map(Statistic::test))
                .map(text -> text.getBytes(UTF_8))
                .toList();
        ByteBuffer bytes = ByteBuffer.allocate(12
                + texts.stream().mapToInt(text -> 4 + text.length).sum()
                + meters * (8 * rows.size() + 4)
                + 16 * tests.size());
        bytes.putInt(rows.size()).putInt(meters).putInt(tests.size());
        Iterator<byte[]> text = texts.iterator();
        for (DoubleBuffer row : rows) {
            putText(bytes, text.next()).asDoubleBuffer().put(row.duplicate());
            bytes.position(bytes.position() + 8 * meters);
        }
        bytes.asFloatBuffer().put(recovered.duplicate());
        bytes.position(bytes.position() + 4 * meters);
        tests.forEach(
                test -> putText(bytes, text.next()).putDouble(test.value()).putDouble(test.threshold()));
        return bytes.array();
    }

    private static ByteBuffer putText(ByteBuffer bytes, byte[] text) {
        return bytes.putInt(text.length).put(text);
    }

    static StoredStep decode(long step, byte[] encoded, OptionalDouble watchedShare) {
        ByteBuffer bytes = ByteBuffer.wrap(encoded);
        int rowCount = bytes.getInt();
        int meters = bytes.getInt();
        int testCount = bytes.getInt();
        List<String> times = new ArrayList<>();
        List<DoubleBuffer> rows = new ArrayList<>();
        while (rows.size() < rowCount) {
            times.add(UTF_8.decode(nextBytes(bytes, bytes.getInt())).toString());
            rows.add(nextBytes(bytes, 8 * meters).asDoubleBuffer());
        }
        FloatBuffer recovered = nextBytes(bytes, 4 * meters).asFloatBuffer();
        List<Statistic> tests = new ArrayList<>();
        while (tests.size() < testCount) {
            tests.add(new Statistic(
                    UTF_8.decode(nextBytes(bytes, bytes.getInt())).toString(), bytes.getDouble(), bytes.getDouble()));
        }
        return new StoredStep(step, times, rows, recovered, tests, watchedShare);
    }

    private static ByteBuffer nextBytes(ByteBuffer bytes, int length) {
        ByteBuffer slice = bytes.slice(bytes.position(), length);
        bytes.position(bytes.position() + length);
        return slice;
    }
}
