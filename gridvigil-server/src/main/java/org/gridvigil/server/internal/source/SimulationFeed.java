package org.gridvigil.server.internal.source;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridvigil.detect.Interval;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.jspecify.annotations.Nullable;

/** Repeats a simulated scenario without end. Each round has its own seed, and so new noise. */
public final class SimulationFeed implements Feed {
    private final Scenario scenario;
    private final long rowsPerRound;
    private final RateLimiter rateLimiter;
    private @Nullable Simulation simulation;
    private @Nullable Interval interval;
    private long rows;

    public SimulationFeed(Scenario scenario, int stepsPerRound, double rowsPerSecond) {
        this.scenario = scenario;
        rowsPerRound = (long) stepsPerRound * scenario.setup().samples();
        rateLimiter = new RateLimiter(rowsPerSecond);
    }

    @Override
    public Kind kind() {
        return Kind.SIMULATION;
    }

    @Override
    public Optional<Row> poll() throws InterruptedException {
        return rateLimiter.tryAcquire() ? Optional.of(next()) : Optional.empty();
    }

    private Row next() {
        boolean newRound = rows % rowsPerRound == 0;
        int index = (int) (rows % scenario.setup().samples());
        simulation = newRound || simulation == null ? scenario.start(1 + rows / rowsPerRound) : simulation;
        interval = index == 0 || interval == null ? simulation.next() : interval;
        double[] readings = new double[scenario.setup().meters().size()];
        interval.copyRow(index, readings);
        rows++;
        return new Row(Timeline.SYNTHETIC.time(rows), readings, newRound && rows > 1, System.nanoTime());
    }

    @Override
    public boolean resume(FeedPosition saved) {
        rows = saved.rows() - saved.rows() % rowsPerRound;
        while (rows < saved.rows()) {
            next();
        }
        return true;
    }

    @Override
    public List<SourceHealth> health() {
        return List.of(new SourceHealth(
                "simulation", SourceHealth.State.UP, "simulated readings and attacks", List.of(), Map.of()));
    }
}
