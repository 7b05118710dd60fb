package org.gridvigil.detect;

import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.PiModel;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/**
 * What an attack-free history showed of the meters and the grid model.
 *
 * @param meters by id
 * @param branches by name, for those whose stated values needed correcting
 * @param rows how many rows it was learned from
 * @param routine what the history showed of how the grid is operated
 */
public record Baseline(Map<String, Habit> meters, Map<String, Correction> branches, long rows, Routine routine) {
    /**
     * What is routine on a grid, and which parts of a baseline cannot be relied on.
     *
     * @param deadbands the band of each meter that holds its values, by id, per unit
     * @param movingControls the taps, phase shifters and shunts that moved, by names such as {@code TAP:4-7}
     * @param largestSpike the largest error that lasted one scan, in its meter's sigmas; 0 if there was none
     * @param largestMoves for each quantity, the largest true change in one row that no switching caused, per unit
     * @param leftOut the ids of meters that are broken beyond correction, and are not used
     * @param unlearnedMeters the ids of meters that are new or changed since the history, and are taken as stated
     * @param unlearnedBranches the names of branches that are new or changed since the history
     */
    public record Routine(
            Map<String, Double> deadbands,
            Set<String> movingControls,
            double largestSpike,
            Map<Quantity, Double> largestMoves,
            Set<String> leftOut,
            Set<String> unlearnedMeters,
            Set<String> unlearnedBranches) {
        /** Nothing is known. */
        public static final Routine NONE = new Routine(Map.of(), Set.of(), 0, Map.of(), Set.of(), Set.of(), Set.of());

        /** Copies the collections. */
        public Routine {
            deadbands = Collections.unmodifiableMap(new TreeMap<>(deadbands));
            movingControls = Collections.unmodifiableSet(new TreeSet<>(movingControls));
            largestMoves = Collections.unmodifiableMap(new TreeMap<>(largestMoves));
            leftOut = Collections.unmodifiableSet(new TreeSet<>(leftOut));
            unlearnedMeters = Collections.unmodifiableSet(new TreeSet<>(unlearnedMeters));
            unlearnedBranches = Collections.unmodifiableSet(new TreeSet<>(unlearnedBranches));
        }
    }

    /**
     * How a meter behaves: it reads gain · truth + offset + noise. Sizes are per unit or in radians.
     *
     * @param movement the standard deviation of its true value's change from row to row
     */
    public record Habit(double offset, double gain, double sigma, double movement, Residual residual) {}

    /**
     * How a meter's standardised residual differs from white Gaussian noise.
     *
     * @param correlation between one row and the next
     * @param innovation the scale of what that correlation does not predict, widened where its tails are heavy
     * @param memory how many rows carry the information of one independent sample
     * @param slack the steady shift that the history cannot rule out as normal
     * @param spike 0 for Gaussian tails, or else the size up to which a lone spike is taken for noise
     */
    public record Residual(double correlation, double innovation, double memory, double slack, double spike) {
        /** Independent Gaussian noise. */
        public static final Residual WHITE = new Residual(0, 1, 1, 0, 0);
    }

    /** The factors that a branch's stated values are multiplied by. */
    public record Correction(double resistance, double reactance, double charging, double tap) {
        /** Leaves a branch as it is stated. */
        public static final Correction NONE = new Correction(1, 1, 1, 1);

        /** Returns the corrected branch. Its phase shift and shunt conductances stay. */
        public PiModel applyTo(PiModel model) {
            return new PiModel(
                    model.resistance() * resistance,
                    model.reactance() * reactance,
                    scaled(model.fromShunt()),
                    scaled(model.toShunt()),
                    model.tap() * tap,
                    model.shift());
        }

        private Admittance scaled(Admittance shunt) {
            return new Admittance(shunt.conductance(), shunt.susceptance() * charging);
        }
    }

    /** Makes a baseline that knows of no routine. */
    public Baseline(Map<String, Habit> meters, Map<String, Correction> branches, long rows) {
        this(meters, branches, rows, Routine.NONE);
    }

    /** Copies the maps. */
    public Baseline {
        meters = Collections.unmodifiableMap(new TreeMap<>(meters));
        branches = Collections.unmodifiableMap(new TreeMap<>(branches));
    }

    /** Returns the learned behaviour of a meter. */
    public Habit of(Meter meter) {
        return Objects.requireNonNull(meters.get(meter.id()), meter.id());
    }
}
