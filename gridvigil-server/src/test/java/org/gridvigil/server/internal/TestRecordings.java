package org.gridvigil.server.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.config.RecordingMonitor;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Event;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.gridvigil.testkit.ServiceClient;

/** Writes simulated recordings of IEEE 14, and finds their events without the service. */
public final class TestRecordings {
    private TestRecordings() {}

    /** Writes so many rows of full SCADA, five minutes apart, and returns the file. */
    public static Path write(Path file, int rows, long seed, String attack) throws IOException {
        Scenario scenario = TestSource.scenario(attack);
        List<Meter> meters = scenario.setup().meters();
        Simulation simulation = scenario.start(seed);
        List<String> lines = new ArrayList<>();
        lines.add(meters.stream().map(Meter::id).collect(Collectors.joining(",", "time,", "")));
        double[] readings = new double[meters.size()];
        for (int row = 1; row <= rows; row++) {
            simulation.next().copyRow(0, readings);
            lines.add(Arrays.stream(readings)
                    .mapToObj(reading -> Double.toString(Math.rint(reading * 1e6) / 1e6))
                    .collect(Collectors.joining(",", Timeline.SYNTHETIC.time(row) + ",", "")));
        }
        return Files.write(file, lines);
    }

    /** Returns the events that {@code detect} gives, in the order of their incidents. */
    public static List<JsonNode> events(Path file, MonitorConfig config) {
        List<Event> events = new ArrayList<>();
        try (RecordingMonitor monitor = config.open(file, warning -> {})) {
            monitor.watch(events::add);
        }
        return events.stream()
                .sorted(Comparator.comparing(Event::incident))
                .map(event -> ServiceClient.parse(EventJson.toJson(event).toString()))
                .toList();
    }
}
