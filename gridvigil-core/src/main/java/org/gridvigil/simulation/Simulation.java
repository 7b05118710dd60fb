package org.gridvigil.simulation;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;

/** One run of a {@link Scenario}, a step at a time. Not thread-safe. */
public final class Simulation {
    private final Stage stage;
    private final List<Plan> plans;
    private final List<Tampering> active = new ArrayList<>();
    private final Interval interval;
    private long step;

    Simulation(Setup setup, Stage stage, List<Plan> plans) {
        this.stage = stage;
        this.plans = plans;
        interval = new Interval(setup);
    }

    /**
     * Returns the next step's readings, in an interval that is then used again.
     *
     * @throws BadInputException if the grid cannot carry the simulated load
     */
    public Interval next() {
        step++;
        stage.beginStep();
        active.clear();
        for (Plan plan : plans) {
            if (plan.isActive(step)) {
                plan.tampering().begin(stage, step - plan.start());
                active.add(plan.tampering());
            } else {
                plan.tampering().rest(stage);
            }
        }
        interval.clear();
        while (!interval.isFull()) {
            stage.measure(interval.rows() == 0);
            for (Plan plan : plans) {
                plan.tampering().watch(stage);
            }
            for (Tampering tampering : active) {
                tampering.corrupt(stage);
            }
            interval.add(stage.finishRow());
        }
        return interval;
    }

    /** Returns the number of the last step, counted from 1. */
    public long step() {
        return step;
    }

    /** Returns the live true state, as of the last row. */
    public Estimate truth() {
        return stage;
    }

    /** Returns what was done to the meters and branches in the last step. */
    public List<Planted> planted() {
        return stage.planted();
    }
}
