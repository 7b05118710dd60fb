package org.gridvigil.io.internal.pmu;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.gridvigil.io.internal.text.Text;

/** Reads the bodies of CFG-1, CFG-2 and CFG-3. */
final class ConfigurationReader {
    private static final int NAME_BYTES = 16;
    private static final int GLOBAL_ID_BYTES = 16;

    /** Latitude, longitude, elevation, service class, window and group delay. */
    private static final int PLACE_AND_FILTER_BYTES = 21;

    private static final int MAX_DATA_BYTES = 0xFFFF - SynchrophasorFrame.MIN_FRAME_BYTES;

    private final ByteBuffer body;
    private final boolean isCfg3;

    private ConfigurationReader(ByteBuffer body, boolean isCfg3) {
        this.body = body;
        this.isCfg3 = isCfg3;
    }

    /** Returns nothing if the body is malformed. That of a CFG-3 is its fragments joined, without their indices. */
    static Optional<Configuration> read(int idCode, ByteBuffer body, boolean isCfg3) {
        try {
            return new ConfigurationReader(body, isCfg3).read(idCode);
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    private Optional<Configuration> read(int idCode) {
        int timeBase = body.getInt() & 0xFF_FFFF;
        List<Station> stations = several(body.getChar(), this::station);
        int dataRate = body.getShort();
        boolean valid = timeBase > 0
                && dataRate != 0
                && !stations.isEmpty()
                && !body.hasRemaining()
                && stations.stream().mapToLong(Station::bytes).sum() <= MAX_DATA_BYTES;
        return valid
                ? Optional.of(new Configuration(idCode, timeBase, ReportingRate.of(dataRate), stations))
                : Optional.empty();
    }

    private Station station() {
        String name = name();
        int idCode = body.getChar();
        take(isCfg3 ? GLOBAL_ID_BYTES : 0);
        int format = body.getChar();
        int phasorCount = body.getChar();
        int analogCount = body.getChar();
        int words = body.getChar();
        Iterator<String> phasorNames = several(phasorCount, this::name).iterator();
        Iterator<String> analogNames = several(analogCount, this::name).iterator();
        List<String> bits = several(16 * words, this::name);
        List<Station.Scaled> phasors = several(phasorCount, () -> phasor(phasorNames.next()));
        List<Station.Scaled> analogs = several(analogCount, () -> analog(analogNames.next()));
        take(4 * words + (isCfg3 ? PLACE_AND_FILTER_BYTES : 0));
        double nominalHz = (body.getChar() & 1) == 1 ? 50 : 60;
        // Skip CFGCNT. A change is found by comparing the configurations themselves.
        take(2);
        return new Station(name.isEmpty() ? "PMU" + idCode : name, idCode, format, phasors, analogs, bits, nominalHz);
    }

    private Station.Scaled phasor(String name) {
        int unit = body.getInt();
        return isCfg3
                ? new Station.Scaled(name, body.getFloat(), body.getFloat())
                : new Station.Scaled(name, (unit & 0xFF_FFFF) * 1e-5, 0);
    }

    /** Before CFG-3, the standard leaves the meaning of an analog's scale to the user, so it is not applied. */
    private Station.Scaled analog(String name) {
        float scale = body.getFloat();
        return isCfg3 ? new Station.Scaled(name, scale, body.getFloat()) : new Station.Scaled(name, 1, 0);
    }

    /** Devices pad names with spaces, or end them with a zero and leave anything after it. */
    private String name() {
        byte[] bytes = take(isCfg3 ? body.get() & 0xFF : NAME_BYTES);
        String text = new String(bytes, UTF_8).split("\0", 2)[0];
        return Text.printable(
                (text.indexOf('\uFFFD') < 0 ? text : new String(bytes, ISO_8859_1).split("\0", 2)[0]).strip());
    }

    private byte[] take(int count) {
        byte[] bytes = new byte[count];
        body.get(bytes);
        return bytes;
    }

    private static <T> List<T> several(int count, Supplier<T> reader) {
        List<T> items = new ArrayList<>();
        while (items.size() < count) {
            items.add(reader.get());
        }
        return List.copyOf(items);
    }
}
