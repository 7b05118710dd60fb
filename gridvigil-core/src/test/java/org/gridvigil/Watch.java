package org.gridvigil;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.simulation.Scenario;

/** A finished run of a monitor, for tests to question. */
public final class Watch implements Sink {
    private final List<Event> events = new ArrayList<>();
    private final List<double[]> states = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();
    private final List<Double> watchedShares = new ArrayList<>();
    private final Setup setup;

    private Watch(Setup setup) {
        this.setup = setup;
    }

    public static Watch of(Setup setup, String detector, List<double[]> rows) {
        Watch watch = new Watch(setup);
        Monitor monitor = new Monitor(setup, Detectors.named(detector), watch);
        rows.forEach(row -> monitor.accept("", row));
        monitor.finish();
        return watch;
    }

    /** Runs the default detector over rows, and saves and restores the monitor before each. */
    public static Watch restoredAtEachStep(Setup setup, List<double[]> rows) {
        Watch watch = new Watch(setup);
        Monitor monitor = new Monitor(setup, Detectors.named(Detectors.DEFAULT), watch);
        for (double[] row : rows) {
            monitor = Monitor.restore(setup, Detectors.named(Detectors.DEFAULT), watch, monitor.save());
            monitor.accept("", row);
        }
        monitor.finish();
        return watch;
    }

    /** Runs the default detector over a simulation. */
    public static Watch of(Scenario scenario, int steps, long seed) {
        return of(scenario.setup(), Detectors.DEFAULT, TestGrids.rows(scenario, steps, seed));
    }

    @Override
    public void event(Event event) {
        events.add(event);
    }

    @Override
    public void notice(Notice notice, String time) {
        notices.add(notice);
    }

    public List<Notice> notices() {
        return notices;
    }

    public double watchedShare(int step) {
        return watchedShares.get(step - 1);
    }

    /** Returns the last events of the incidents of one kind. */
    public List<Event> outcomes(Finding.Kind kind) {
        return outcomes().stream()
                .filter(event -> event.finding().kind() == kind)
                .toList();
    }

    @Override
    public void step(Step step) {
        if (step.detector() instanceof Diagnoser diagnoser) {
            diagnoser.watchedShare().ifPresent(watchedShares::add);
        }
        step.detector().estimate().ifPresent(estimate -> states.add(stateOf(estimate, setup)));
    }

    public static double[] stateOf(Estimate estimate, Setup setup) {
        return IntStream.range(0, setup.grid().buses().size())
                .boxed()
                .flatMapToDouble(bus -> DoubleStream.of(estimate.angle(bus), estimate.magnitude(bus)))
                .toArray();
    }

    public List<Event> events() {
        return events;
    }

    public List<Event> alarms() {
        return events.stream().filter(event -> event.type() == Event.Type.ALARM).toList();
    }

    /** Returns each incident's last event. */
    public List<Event> outcomes() {
        Map<Integer, Event> last = new TreeMap<>();
        events.forEach(event -> last.put(event.incident(), event));
        return List.copyOf(last.values());
    }

    public double[] state(int step) {
        return states.get(step - 1);
    }

    public static List<String> accused(Event event) {
        return event.finding().meters().stream()
                .map(accusation -> accusation.meter().id())
                .toList();
    }
}
