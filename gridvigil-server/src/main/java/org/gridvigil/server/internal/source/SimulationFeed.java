package org.gridvigil.server.internal.source;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridvigil.detect.Interval;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.jspecify.annotations.Nullable;

/** A scenario over and over, with new noise each time. */
public final class SimulationFeed implements Feed {
    private final Scenario scenario;
    private final long rowsARound;
    private final Pace pace;
    private @Nullable Simulation simulation;
    private @Nullable Interval interval;
    private long rows;

    public SimulationFeed(Scenario scenario, int stepsARound, double rowsASecond) {
        this.scenario = scenario;
        rowsARound = (long) stepsARound * scenario.setup().samples();
        pace = new Pace(rowsASecond);
    }

    @Override
    public Kind kind() {
        return Kind.SIMULATION;
    }

    @Override
    public Optional<Row> poll() throws InterruptedException {
        return pace.admits() ? Optional.of(next()) : Optional.empty();
    }

    private Row next() {
        boolean newRound = rows % rowsARound == 0;
        int index = (int) (rows % scenario.setup().samples());
        simulation = newRound || simulation == null ? scenario.start(1 + rows / rowsARound) : simulation;
        interval = index == 0 || interval == null ? simulation.next() : interval;
        double[] readings = new double[scenario.setup().meters().size()];
        interval.copyRow(index, readings);
        rows++;
        return new Row(Timeline.SYNTHETIC.time(rows), readings, newRound && rows > 1, System.nanoTime());
    }

    @Override
    public boolean resume(FeedPosition watched) {
        rows = watched.rows() - watched.rows() % rowsARound;
        while (rows < watched.rows()) {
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
