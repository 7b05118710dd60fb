package org.gridvigil.server.internal.watch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.output.WatchedShare;
import org.gridvigil.monitor.Step;
import org.jspecify.annotations.Nullable;

/**
 * The latest step, its recovered state, the watched share, and the recent values of the tests. The monitor's thread writes them, and the
 * HTTP threads read them.
 */
public final class LiveStatus {
    /** The console's charts show a minute, as 240 points of a quarter of a second each. */
    private static final int MAX_POINTS = 240;

    private static final long POINT_NANOS = 250_000_000;

    private final Setup setup;
    private final Consumer<String> warnings;
    private final WatchedShare watched = new WatchedShare();
    private final Deque<Point> points = new ArrayDeque<>();
    private final double[] angles;
    private final double[] magnitudes;
    private List<Integer> unobservedBuses = List.of();
    private boolean hasEstimate;
    private long steps;
    private String time = "";
    private boolean hasStepped;

    /**
     * One point of the console's charts: each test's greatest value in a quarter of a second, and the last step in that
     * time.
     */
    private record Point(long startNanos, long step, List<Statistic> peaks) {}

    LiveStatus(Setup setup, Consumer<String> warnings) {
        this.warnings = warnings;
        this.setup = setup;
        angles = new double[setup.grid().buses().size()];
        magnitudes = new double[angles.length];
    }

    synchronized void setSteps(long count) {
        steps = count;
    }

    synchronized void update(Step step) {
        time = step.time();
        hasStepped = true;
        watched.add(step).ifPresent(warnings);
        Optional<Estimate> estimate = step.detector().estimate();
        hasEstimate = estimate.isPresent();
        estimate.ifPresent(state -> {
            Arrays.setAll(angles, state::angle);
            Arrays.setAll(magnitudes, state::magnitude);
            unobservedBuses = List.copyOf(state.carriedBuses());
        });
        List<Statistic> tests = new ArrayList<>(step.detector().statistics());
        long startNanos = System.nanoTime();
        if (!points.isEmpty()
                && startNanos - points.getLast().startNanos < POINT_NANOS
                && points.getLast().peaks.size() == tests.size()) {
            Point last = points.removeLast();
            startNanos = last.startNanos;
            for (int test = 0; test < tests.size(); test++) {
                tests.set(
                        test,
                        last.peaks.get(test).value() > tests.get(test).value()
                                ? last.peaks.get(test)
                                : tests.get(test));
            }
        } else if (points.size() == MAX_POINTS) {
            points.removeFirst();
        }
        points.add(new Point(startNanos, step.number(), tests));
    }

    /** Returns the number of steps that have been processed and whose events are in the store. */
    public synchronized long steps() {
        return steps;
    }

    /** Returns the time of the latest step, or an empty text if there is none. */
    public synchronized String time() {
        return time;
    }

    /** Returns whether there has been a step since the service started. */
    public synchronized boolean hasStepped() {
        return hasStepped;
    }

    /** Returns the share of the meters that were watched in the latest step, if that is known. */
    public synchronized OptionalDouble watchedShare() {
        return watched.last();
    }

    /** Adds that share, and its mean since the service started. */
    public synchronized void putWatchedShare(ObjectNode json) {
        EventJson.putWatchedShare(json, watched);
    }

    /** Returns the data of the console's charts: the step of each point, and each test's threshold and peaks. */
    public synchronized ObjectNode statistics() {
        ObjectNode json = EventJson.object();
        points.stream().map(Point::step).forEach(json.putArray("steps")::add);
        ArrayNode tests = json.putArray("tests");
        List<Statistic> latest = points.isEmpty() ? List.of() : points.getLast().peaks;
        for (int test = 0; test < latest.size(); test++) {
            ArrayNode values = tests.addObject()
                    .put("test", latest.get(test).test())
                    .put("threshold", toFiniteFloat(latest.get(test).threshold()))
                    .putArray("values");
            for (Point point : points) {
                values.add(
                        test < point.peaks.size()
                                ? toFiniteFloat(point.peaks.get(test).value())
                                : null);
            }
        }
        return json;
    }

    /** Returns the recovered state, if the detector has one yet. */
    public synchronized Optional<ObjectNode> state() {
        if (!hasEstimate) {
            return Optional.empty();
        }
        ObjectNode json =
                EventJson.object().put("step", points.getLast().step()).put("time", time.isEmpty() ? null : time);
        ArrayNode buses = json.putArray("buses");
        Set<Integer> unobserved = Set.copyOf(unobservedBuses);
        for (int bus = 0; bus < angles.length; bus++) {
            ObjectNode entry = buses.addObject()
                    .put("id", setup.grid().buses().get(bus).id())
                    .put("angle", angles[bus]);
            (setup.model().isLinear() ? entry : entry.put("voltage", magnitudes[bus]))
                    .put("observed", !unobserved.contains(bus));
        }
        return Optional.of(json);
    }

    /** JSON has neither NaN nor infinity, so NaN becomes null, and infinity becomes the largest float. */
    private static @Nullable Float toFiniteFloat(double value) {
        return Double.isNaN(value) ? null : (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value));
    }
}
