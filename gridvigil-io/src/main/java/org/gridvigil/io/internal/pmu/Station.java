package org.gridvigil.io.internal.pmu;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One PMU's part of a data frame.
 *
 * @param format FORMAT, whose bits from the lowest say: polar phasors, float phasors, float analogs, float frequency
 * @param bits the names of the digital inputs, 16 a word
 */
public record Station(
        String name,
        int idCode,
        int format,
        List<Scaled> phasors,
        List<Scaled> analogs,
        List<String> bits,
        double nominalHz) {
    static final int CONFIGURATION_CHANGE = 0x0400;

    /** STAT's bits for an error or test mode, a lost clock, and a time that is only that of arrival. */
    private static final int UNUSABLE = 0xF000;

    /**
     * A channel. An integer is multiplied by the scale; the offset is then added to an analog, or taken from an angle.
     */
    public record Scaled(String name, double scale, double offset) {}

    private boolean has(int bit) {
        return ((format >> bit) & 1) == 1;
    }

    int bytes() {
        return 2
                + phasors.size() * (has(1) ? 8 : 4)
                + (has(3) ? 8 : 4)
                + analogs.size() * (has(2) ? 4 : 2)
                + bits.size() / 8;
    }

    /** Returns the names of the values that {@link #read} gives. */
    List<String> channels() {
        List<String> names = new ArrayList<>();
        UniqueNames taken = new UniqueNames();
        List<String> fixed =
                Stream.of("FREQ", "DFREQ", "STAT").map(taken::unique).toList();
        UniqueNames phasorNames = new UniqueNames();
        for (int index = 0; index < phasors.size(); index++) {
            String phasor = phasorNames.unique(named(phasors.get(index).name(), "PHASOR", index));
            names.add(taken.unique(phasor + ".mag"));
            names.add(taken.unique(phasor + ".ang"));
        }
        names.addAll(fixed.subList(0, 2));
        IntStream.range(0, analogs.size())
                .forEach(
                        index -> names.add(taken.unique(named(analogs.get(index).name(), "ANALOG", index))));
        IntStream.range(0, bits.size())
                .forEach(index -> names.add(taken.unique(named(bits.get(index), "DIGITAL", index))));
        names.add(fixed.get(2));
        return names;
    }

    private static String named(String name, String kind, int index) {
        return name.isEmpty() ? kind + (index + 1) : name;
    }

    /** Moves this station's values from a data frame to {@code values}, and returns its status word. */
    int read(ByteBuffer body, boolean clockFailed, DoubleBuffer values) {
        int first = values.position();
        int status = body.getChar();
        phasors.forEach(phasor -> readPhasor(body, phasor, values));
        values.put(has(3) ? body.getFloat() : nominalHz + integer(body) / 1000);
        values.put(has(3) ? body.getFloat() : integer(body) / 100);
        analogs.forEach(
                analog -> values.put(has(2) ? body.getFloat() : integer(body) * analog.scale() + analog.offset()));
        for (int word = 0; word < bits.size() / 16; word++) {
            int inputs = body.getChar();
            IntStream.range(0, 16).forEach(bit -> values.put((inputs >> bit) & 1));
        }
        for (int index = first; index < values.position(); index++) {
            if (clockFailed || !isUsable(status) || Double.isInfinite(values.get(index))) {
                values.put(index, Double.NaN);
            }
        }
        values.put(status);
        return status;
    }

    static boolean isUsable(int status) {
        return (status & UNUSABLE) == 0;
    }

    private void readPhasor(ByteBuffer body, Scaled phasor, DoubleBuffer values) {
        boolean polar = has(0);
        boolean floats = has(1);
        double first = floats ? body.getFloat() : (polar ? body.getChar() : integer(body)) * phasor.scale();
        double second = floats ? body.getFloat() : integer(body) * (polar ? 1e-4 : phasor.scale());
        double angle = polar ? second : Math.atan2(second, first);
        if (!floats && phasor.offset() != 0) {
            angle = Math.IEEEremainder(angle - phasor.offset(), 2 * Math.PI);
        }
        boolean absent = !Double.isFinite(first + second);
        values.put(absent ? Double.NaN : polar ? first : Math.hypot(first, second));
        values.put(absent ? Double.NaN : Math.toDegrees(angle));
    }

    /** 0x8000 marks a value that is absent. */
    private static double integer(ByteBuffer body) {
        short value = body.getShort();
        return value == Short.MIN_VALUE ? Double.NaN : value;
    }
}
