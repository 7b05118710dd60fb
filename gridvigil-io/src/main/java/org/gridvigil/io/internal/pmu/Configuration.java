package org.gridvigil.io.internal.pmu;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** What a stream's data frames hold. Immutable. */
public final class Configuration {
    private static final int CLOCK_FAILURE = 0xF;

    private final int idCode;
    private final int timeBase;
    private final ReportingRate rate;
    private final List<Station> stations;
    private final List<Column> columns = new ArrayList<>();
    private final int bodyBytes;

    /** One value of a sample. */
    public record Column(String station, int stationId, String channel, boolean isPhasor) {
        public String name() {
            return station + "." + channel;
        }

        /** Returns the name that tells two stations of one name apart. */
        public String qualifiedName() {
            return station + "#" + stationId + "." + channel;
        }
    }

    Configuration(int idCode, int timeBase, ReportingRate rate, List<Station> stations) {
        this.idCode = idCode;
        this.timeBase = timeBase;
        this.rate = rate;
        this.stations = List.copyOf(stations);
        bodyBytes = stations.stream().mapToInt(Station::bytes).sum();
        for (Station station : stations) {
            List<String> channels = station.channels();
            for (int index = 0; index < channels.size(); index++) {
                columns.add(new Column(
                        station.name(),
                        station.idCode(),
                        channels.get(index),
                        index < 2 * station.phasors().size()));
            }
        }
    }

    public int idCode() {
        return idCode;
    }

    public ReportingRate reportingRate() {
        return rate;
    }

    public List<Station> stations() {
        return stations;
    }

    public List<Column> columns() {
        return Collections.unmodifiableList(columns);
    }

    /** Returns whether another configuration says just the same. */
    public boolean matches(Configuration other) {
        return idCode == other.idCode
                && timeBase == other.timeBase
                && rate.equals(other.rate)
                && stations.equals(other.stations);
    }

    /** Returns a data frame's values, or nothing if it does not fit this configuration. */
    Optional<Sample> decode(SynchrophasorFrame frame) {
        ByteBuffer body = frame.body().duplicate();
        if (body.remaining() != bodyBytes) {
            return Optional.empty();
        }
        DoubleBuffer values = DoubleBuffer.allocate(columns.size());
        boolean clockFailed = ((frame.fraction() >> 24) & 0xF) == CLOCK_FAILURE;
        boolean usable = !clockFailed;
        int changing = 0;
        for (Station station : stations) {
            int status = station.read(body, clockFailed, values);
            usable &= Station.isUsable(status);
            changing += (status & Station.CONFIGURATION_CHANGE) == 0 ? 0 : 1;
        }
        long micros =
                frame.second() * ReportingRate.SECOND + Math.round((frame.fraction() & 0xFF_FFFF) * 1e6 / timeBase);
        return Optional.of(new Sample(this, micros, values.array(), usable, changing));
    }
}
