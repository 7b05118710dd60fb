package org.gridvigil.io.internal.recording;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Telemetry;

/**
 * Finds the PMU that sends a column from the column's name. A capture, a live source and a converted file all have the
 * same names, and so get the same devices.
 */
public final class Stations {
    /** If a name has more points, they are taken to be the station's, so that two stations are never joined. */
    private static final Pattern PHASOR = Pattern.compile("(?is)(.+)\\.[^.]+\\.(?:mag|ang)");

    private Stations() {}

    /** Gives each column of a PMU its station as its device, unless it names one. */
    public static List<Channel> asDevices(List<Channel> channels) {
        Map<String, String> stations = new HashMap<>();
        for (Channel channel : channels) {
            Matcher phasor = PHASOR.matcher(channel.meter().id());
            if (phasor.matches()) {
                stations.putIfAbsent(Table.key(phasor.group(1)), phasor.group(1).strip());
            }
        }
        return channels.stream()
                .map(channel -> channel.withMeter(withStation(channel.meter(), stations)))
                .toList();
    }

    /** An analog or a digital channel belongs to the station whose phasors' names begin as its own does. */
    private static Meter withStation(Meter meter, Map<String, String> stations) {
        Telemetry stated = meter.telemetry();
        String id = meter.id();
        for (int point = id.lastIndexOf('.');
                point > 0 && stated.device().isEmpty() && !stations.isEmpty();
                point = id.lastIndexOf('.', point - 1)) {
            String station = stations.get(Table.key(id.substring(0, point)));
            if (station != null) {
                return meter.withTelemetry(new Telemetry(station, stated.deadband(), stated.accuracy()));
            }
        }
        return meter;
    }
}
