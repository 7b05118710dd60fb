package org.gridvigil.server.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.config.ThresholdSearch;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.meter.Metering;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.source.PmuAddress;
import org.gridvigil.server.internal.source.PmuConnections;
import org.gridvigil.server.internal.source.SimulationFeed;
import org.gridvigil.server.internal.watch.ConfiguredFeed;
import org.gridvigil.server.internal.watch.MonitorDefinition;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.testkit.ThreePmus;

/** A feed, with the monitor that suits its rows. */
public record TestSource(MonitorDefinition definition, Feed feed) {
    /** So fast that no test waits for a row. */
    public static final double ROWS_PER_SECOND = 1e6;

    public static final double SIGMA = 0.01;
    public static final Grid IEEE14 = Grids.load("ieee14");
    public static final MonitorConfig ON_IEEE14 =
            MonitorConfig.builder().grid("ieee14").build();
    public static final MonitorConfig TWO_SAMPLES =
            ON_IEEE14.toBuilder().samples(2).build();

    private static final ThresholdSearch NO_SEARCH = (setup, detector) -> {
        throw new AssertionError("vigil needs no search for its threshold");
    };

    private TestSource(ConfiguredFeed configured) {
        this(configured.definition(), configured.feed());
    }

    /** Plays recordings, merged by time. */
    public static TestSource recordings(MonitorConfig config, Path... files) {
        List<String> names = Stream.of(files).map(Path::toString).toList();
        return new TestSource(
                ConfiguredFeed.recordings(config, names, OptionalDouble.of(ROWS_PER_SECOND), NO_SEARCH, warning -> {}));
    }

    /** Plays the service's own simulation: the demonstration, unless the configuration names a grid. */
    public static TestSource demonstration(MonitorConfig config) {
        return new TestSource(
                ConfiguredFeed.simulation(config, OptionalDouble.of(ROWS_PER_SECOND), NO_SEARCH, warning -> {}));
    }

    /** Simulates IEEE 14 with full SCADA under an attack of the test's choice. */
    public static TestSource simulation(String attack) {
        Scenario scenario = scenario(attack);
        return new TestSource(
                new MonitorDefinition(
                        scenario.setup(),
                        Detectors.named("vigil"),
                        Channel.unscaled(scenario.setup().meters())),
                new SimulationFeed(scenario, 10_000, ROWS_PER_SECOND));
    }

    static Scenario scenario(String attack) {
        Setup setup = Setup.builder(IEEE14, Metering.scada(IEEE14, SIGMA))
                .falseAlarmPeriod(1e6)
                .build();
        return Scenario.of(setup).with(Attack.parse(attack));
    }

    /** Connects to the three PMUs. */
    public static TestSource devices(ThreePmus pmus) {
        return devices(
                MonitorConfig.builder()
                        .grid(pmus.gridFile())
                        .meterFile(pmus.meterFile())
                        .build(),
                pmus.addresses());
    }

    public static TestSource devices(MonitorConfig config, List<String> addresses) {
        Supplier<PmuConnections> connect = () -> new PmuConnections(
                addresses.stream().map(PmuAddress::parse).toList(), Duration.ofMillis(400), warning -> {});
        try {
            return new TestSource(ConfiguredFeed.devices(config, connect, NO_SEARCH, warning -> {}));
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
