package org.gridvigil.internal.vigil.detection;

import static org.gridvigil.internal.vigil.detection.DetectionTuning.CONTROL_SHIFTS;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.CONTROL_THRESHOLD;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.CONTROL_TUNING_FRAMES;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MAX_CONTROL_WEIGHT_CHANGE;
import static org.gridvigil.internal.vigil.detection.DetectionTuning.MIN_CONTROL_REDUNDANCY;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.vigil.residual.FittedFrame;

/**
 * CUSUMs on the residuals that a move of a tap, a phase shifter or a shunt would leave. They raise no alarm. Their
 * thresholds are low, so that a routine move is followed before it can add up to one.
 */
final class ControlCusums {
    private final Map<Place, Watch> watches = new TreeMap<>();
    private final List<Place> fired = new ArrayList<>();

    /** One control's statistics, and the direction that they were last tuned to. */
    private static final class Watch {
        private final double[] sums = new double[2 * CONTROL_SHIFTS.size()];
        private Direction direction = new Direction(new int[0], new double[0]);

        /** dᵀW S d, and dᵀW d at the time when that was found. */
        private double information;

        private double length;
        private long tunedAt;
    }

    /** Adds a frame, and returns the controls that may have moved. The next frame changes that list. */
    List<Place> update(FittedFrame fit, Collection<Place> watched) {
        fired.clear();
        for (Place place : watched) {
            Watch watch = watches.computeIfAbsent(place, key -> new Watch());
            if (fit.number() - watch.tunedAt >= CONTROL_TUNING_FRAMES + place.element() % CONTROL_TUNING_FRAMES
                    || watch.tunedAt == 0
                    || Math.abs(length(watch.direction, fit) - watch.length)
                            > MAX_CONTROL_WEIGHT_CHANGE * watch.length) {
                tune(watch, place, fit);
            }
            if (watch.information > MIN_CONTROL_REDUNDANCY * watch.length && add(watch, fit)) {
                fired.add(place);
                Arrays.fill(watch.sums, 0);
            }
        }
        return fired;
    }

    private static double length(Direction direction, FittedFrame fit) {
        double sum = 0;
        for (int index = 0; index < direction.meters().length; index++) {
            sum += fit.sensitivity().weight(direction.meters()[index])
                    * Math.pow(direction.slopes()[index], 2);
        }
        return sum;
    }

    private static void tune(Watch watch, Place place, FittedFrame fit) {
        Direction direction = fit.network().direction(place);
        double[] residuals = direction.times(1, fit.residuals().squares().length);
        fit.sensitivity().project(residuals);
        watch.direction = direction;
        watch.information = pull(direction, fit, meter -> residuals[meter]);
        watch.length = length(direction, fit);
        watch.tunedAt = fit.number();
    }

    // dᵀW r
    private static double pull(Direction direction, FittedFrame fit, IntToDoubleFunction residuals) {
        double sum = 0;
        for (int index = 0; index < direction.meters().length; index++) {
            int meter = direction.meters()[index];
            double weight = fit.sensitivity().weight(meter);
            sum += weight == 0 ? 0 : weight * direction.slopes()[index] * residuals.applyAsDouble(meter);
        }
        return sum;
    }

    // z = dᵀW r / √(dᵀW S d), and ℓ = δ z − δ²/2 for a shift δ
    private static boolean add(Watch watch, FittedFrame fit) {
        double z = pull(watch.direction, fit, fit::deviation) / Math.sqrt(watch.information);
        boolean passed = false;
        for (int test = 0; test < watch.sums.length; test++) {
            double shift = (test % 2 == 0 ? 1 : -1) * CONTROL_SHIFTS.get(test / 2);
            watch.sums[test] = Math.max(0, watch.sums[test] + shift * z - shift * shift / 2);
            passed |= watch.sums[test] >= CONTROL_THRESHOLD;
        }
        return passed;
    }

    void archive(Archive archive) {
        archive.section("control-cusums", 1, version -> {
            List<Place> places = new ArrayList<>(watches.keySet());
            archive.keepAll(places, () -> Place.BLANK, blank -> {
                Place place = blank.archive(archive);
                Watch watch = watches.computeIfAbsent(place, key -> new Watch());
                int size = archive.keep(watch.direction.meters().length);
                watch.direction = new Direction(
                        Arrays.copyOf(watch.direction.meters(), size), Arrays.copyOf(watch.direction.slopes(), size));
                archive.keep(watch.direction.meters());
                archive.keep(watch.direction.slopes());
                archive.keep(watch.sums);
                watch.information = archive.keep(watch.information);
                watch.length = archive.keep(watch.length);
                watch.tunedAt = archive.keep(watch.tunedAt);
                return place;
            });
        });
    }
}
