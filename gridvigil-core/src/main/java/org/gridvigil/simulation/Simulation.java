package org.gridvigil.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;

/** One run of a {@link Scenario}, a step at a time. Not thread-safe. */
public final class Simulation {
    private final SimulatedGrid simulated;
    private final List<ScheduledDisturbance> schedules;
    private final List<Disturbance> active = new ArrayList<>();
    private final Interval interval;
    private long step;

    Simulation(Setup setup, SimulatedGrid simulated, List<ScheduledDisturbance> schedules) {
        this.simulated = simulated;
        this.schedules = schedules;
        interval = new Interval(setup);
    }

    /**
     * Returns the next step's readings. The next call overwrites the returned interval.
     *
     * @throws BadInputException if the grid cannot carry the simulated load
     */
    public Interval next() {
        step++;
        simulated.beginStep();
        active.clear();
        for (ScheduledDisturbance schedule : schedules) {
            if (schedule.isActive(step)) {
                schedule.disturbance().beginActiveStep(simulated, step - schedule.start());
                active.add(schedule.disturbance());
            } else {
                schedule.disturbance().beginInactiveStep(simulated);
            }
        }
        interval.clear();
        while (!interval.isFull()) {
            simulated.measure(interval.rows() == 0);
            for (ScheduledDisturbance schedule : schedules) {
                schedule.disturbance().observe(simulated);
            }
            for (Disturbance disturbance : active) {
                disturbance.corrupt(simulated);
            }
            interval.add(simulated.finishRow());
        }
        return interval;
    }

    /** Runs so many steps, and returns a copy of each of their rows, as calibration on a history takes them. */
    public List<double[]> rows(int steps) {
        List<double[]> rows = new ArrayList<>();
        for (int count = 0; count < steps; count++) {
            next();
            for (int index = 0; index < interval.rows(); index++) {
                double[] row = new double[simulated.readings().length];
                interval.copyRow(index, row);
                rows.add(row);
            }
        }
        return rows;
    }

    /** Returns the number of the last step, counted from 1. */
    public long step() {
        return step;
    }

    /** Returns a view of the true state at the last row. It changes with each step. */
    public Estimate truth() {
        return simulated;
    }

    /** Returns what was done to the meters and branches in the last step. */
    public List<Planted> planted() {
        return simulated.planted();
    }

    /** Returns what else was going on in the last step, if the scenario has a {@link Field}. */
    public List<FieldEvent> events() {
        return simulated.events();
    }

    /**
     * Returns the true position at the last row of each tap, phase shifter and shunt that a {@link Field} moves. The keys
     * are names such as {@code TAP:4-7}, and the values are ratios, radians and susceptances per unit.
     */
    public Map<String, Double> positions() {
        return simulated.positions();
    }
}
