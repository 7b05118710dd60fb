package org.gridvigil.server.internal.watch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.monitor.Step;
import org.jspecify.annotations.Nullable;

/** The latest step and the tests' recent peaks, for other threads to read. */
public final class LiveStatus {
    private static final int POINTS = 240;
    private static final long SPAN_NANOS = 250_000_000;

    private final Setup setup;
    private final Deque<Point> points = new ArrayDeque<>();
    private final double[] angles;
    private final double[] magnitudes;
    private List<Integer> carried = List.of();
    private boolean estimated;
    private long steps;
    private String time = "";
    private boolean stepped;

    /** Each test's greatest value in a quarter of a second, which ends at this step. */
    private record Point(long started, long step, List<Statistic> peaks) {}

    LiveStatus(Setup setup) {
        this.setup = setup;
        angles = new double[setup.grid().buses().size()];
        magnitudes = new double[angles.length];
    }

    synchronized void resume(long resumedSteps) {
        steps = resumedSteps;
    }

    synchronized void follow(Step step) {
        time = step.time();
        stepped = true;
        Optional<Estimate> estimate = step.detector().estimate();
        estimated = estimate.isPresent();
        estimate.ifPresent(state -> {
            Arrays.setAll(angles, state::angle);
            Arrays.setAll(magnitudes, state::magnitude);
            carried = List.copyOf(state.carriedBuses());
        });
        List<Statistic> tests = new ArrayList<>(step.detector().statistics());
        long started = System.nanoTime();
        if (!points.isEmpty()
                && started - points.getLast().started < SPAN_NANOS
                && points.getLast().peaks.size() == tests.size()) {
            Point last = points.removeLast();
            started = last.started;
            for (int test = 0; test < tests.size(); test++) {
                tests.set(
                        test,
                        last.peaks.get(test).value() > tests.get(test).value()
                                ? last.peaks.get(test)
                                : tests.get(test));
            }
        } else if (points.size() == POINTS) {
            points.removeFirst();
        }
        points.add(new Point(started, step.number(), tests));
    }

    /** Returns how many steps have been watched, and their events stored. */
    public synchronized long steps() {
        return steps;
    }

    /** Returns the latest step's time, or nothing. */
    public synchronized String time() {
        return time;
    }

    /** Returns whether there has been a step since the service started. */
    public synchronized boolean hasStepped() {
        return stepped;
    }

    /** Returns {@code steps}, and for each of the {@code tests} its threshold and its peak up to each of those. */
    public synchronized ObjectNode statistics() {
        ObjectNode json = EventJson.object();
        points.stream().map(Point::step).forEach(json.putArray("steps")::add);
        ArrayNode tests = json.putArray("tests");
        List<Statistic> latest = points.isEmpty() ? List.of() : points.getLast().peaks;
        for (int test = 0; test < latest.size(); test++) {
            ArrayNode values = tests.addObject()
                    .put("test", latest.get(test).test())
                    .put("threshold", finite(latest.get(test).threshold()))
                    .putArray("values");
            for (Point point : points) {
                values.add(
                        test < point.peaks.size() ? finite(point.peaks.get(test).value()) : null);
            }
        }
        return json;
    }

    /** Returns the recovered state, if the detector has one yet. */
    public synchronized Optional<ObjectNode> state() {
        if (!estimated) {
            return Optional.empty();
        }
        ObjectNode json =
                EventJson.object().put("step", points.getLast().step()).put("time", time.isEmpty() ? null : time);
        ArrayNode buses = json.putArray("buses");
        Set<Integer> unobserved = Set.copyOf(carried);
        for (int bus = 0; bus < angles.length; bus++) {
            ObjectNode entry = buses.addObject()
                    .put("id", setup.grid().buses().get(bus).id())
                    .put("angle", angles[bus]);
            (setup.model().isLinear() ? entry : entry.put("voltage", magnitudes[bus]))
                    .put("observed", !unobserved.contains(bus));
        }
        return Optional.of(json);
    }

    private static @Nullable Float finite(double value) {
        return Double.isNaN(value) ? null : (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value));
    }
}
