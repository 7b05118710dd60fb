package org.gridvigil.detect;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.jspecify.annotations.Nullable;

/** Everything that a detector is told before the first reading. Immutable; made with {@link #builder}. */
public final class Setup {
    /** The most rows in one interval. They are all held in memory. */
    private static final int MAX_SAMPLES = 10_000;

    private final Builder values;

    private Setup(Builder values) {
        this.values = values;
    }

    /** Starts a set-up. Readings are later given in the order of {@code meters}. */
    public static Builder builder(Grid grid, List<Meter> meters) {
        return new Builder(grid, meters);
    }

    /** Returns a builder that starts with all of this set-up. */
    public Builder toBuilder() {
        return toBuilder(grid(), meters());
    }

    /** Starts a set-up with these settings, on another grid or other meters. */
    public Builder toBuilder(Grid grid, List<Meter> meters) {
        return values.copy(grid, meters);
    }

    /** Returns the grid as it was stated, without a baseline's corrections. */
    public Grid grid() {
        return values.grid;
    }

    /** Returns the meters, in the order of every row's readings. */
    public List<Meter> meters() {
        return values.meters;
    }

    /** Returns how readings follow from the state. */
    public ModelKind model() {
        return values.model;
    }

    /** Returns how many rows of readings form one interval: the paper's λ. */
    public int samples() {
        return values.samples;
    }

    /** Returns the standard deviation of each angle's move in one interval, if known: the paper's σv. */
    public OptionalDouble processSigma() {
        return values.processSigma;
    }

    /** Returns the paper's A, if it is not the identity. */
    public Optional<Transition> transition() {
        return Optional.ofNullable(values.transition);
    }

    /** Returns what was learned from a history of these meters, if anything. Only {@code vigil} uses it. */
    public Optional<Baseline> baseline() {
        return Optional.ofNullable(values.baseline);
    }

    /** Returns the smallest mean number of intervals between false alarms; if empty, the detector's own default holds. */
    public OptionalDouble falseAlarmPeriod() {
        return values.falseAlarmPeriod;
    }

    /** Returns whether {@code vigil} may take the injection of a bus with no load and no generator to be zero. */
    public boolean usesZeroInjections() {
        return values.zeroInjections;
    }

    /** Returns the detector's own settings, by name. */
    public Map<String, Double> parameters() {
        return Collections.unmodifiableMap(values.parameters);
    }

    /** Returns a detector's own setting, or {@code fallback} if it is not set. */
    public double parameter(String name, double fallback) {
        return values.parameters.getOrDefault(name, fallback);
    }

    /** Collects a set-up, refusing bad values as they are given. */
    public static final class Builder {
        private final Grid grid;
        private final List<Meter> meters;
        private final Map<String, Double> parameters = new TreeMap<>();
        private ModelKind model;
        private int samples = 1;
        private boolean zeroInjections = true;
        private @Nullable Transition transition;
        private @Nullable Baseline baseline;
        private OptionalDouble processSigma = OptionalDouble.empty();
        private OptionalDouble falseAlarmPeriod = OptionalDouble.empty();

        private Builder(Grid grid, List<Meter> meters) {
            if (meters.isEmpty()) {
                throw new BadInputException("there are no meters. Name at least one.");
            }
            this.grid = grid;
            this.meters = List.copyOf(meters);
            model = ModelKind.defaultFor(meters);
        }

        /** Sets how readings follow from the state. */
        public Builder model(ModelKind kind) {
            model = kind;
            return this;
        }

        /** Sets how many rows form one interval: the paper's λ. */
        public Builder samples(int rows) {
            if (rows < 1 || rows > MAX_SAMPLES) {
                throw new BadInputException("samples is " + rows + ". Give a number of rows from 1 to 10000.");
            }
            samples = rows;
            return this;
        }

        /** Sets the standard deviation of each angle's move per interval, in radians: the paper's σv. */
        public Builder processSigma(double sigma) {
            if (!(sigma >= 0 && sigma <= 1e3)) {
                throw new BadInputException(
                        "process-sigma is " + sigma + ". Give a number from 0 to 1000, in radians.");
            }
            processSigma = OptionalDouble.of(sigma);
            return this;
        }

        /** Sets the state equation's matrix. It takes effect together with a process sigma. */
        public Builder transition(Transition matrices) {
            transition = matrices;
            return this;
        }

        /** Sets what a history showed of these meters and this grid. */
        public Builder baseline(Baseline learned) {
            for (Meter meter : meters) {
                if (!learned.meters().containsKey(meter.id())) {
                    throw new BadInputException("the baseline knows no meter " + meter.id() + ". Calibrate again.");
                }
            }
            baseline = learned;
            return this;
        }

        /** Sets the smallest mean number of intervals between false alarms. */
        public Builder falseAlarmPeriod(double intervals) {
            if (!(intervals >= 2) || Double.isInfinite(intervals)) {
                throw new BadInputException(
                        "the false-alarm period comes to " + intervals + " intervals. Ask for at least 2.");
            }
            falseAlarmPeriod = OptionalDouble.of(intervals);
            return this;
        }

        /** Sets whether {@code vigil} may use the grid's zero injections. By default it does. */
        public Builder zeroInjections(boolean used) {
            zeroInjections = used;
            return this;
        }

        /** Sets one of a detector's own settings, which must be positive. */
        public Builder parameter(String name, double value) {
            if (!(value > 0) || Double.isInfinite(value)) {
                throw new BadInputException("parameter " + name + " is " + value + ". Give a finite, positive number.");
            }
            parameters.put(name, value);
            return this;
        }

        /** Sets several of them, and keeps the others. */
        public Builder parameters(Map<String, Double> settings) {
            settings.forEach(this::parameter);
            return this;
        }

        /** Returns the set-up. Later changes to the builder leave it alone. */
        public Setup build() {
            return new Setup(copy(grid, meters));
        }

        private Builder copy(Grid newGrid, List<Meter> newMeters) {
            Builder copy = new Builder(newGrid, newMeters);
            copy.parameters.putAll(parameters);
            copy.model = model;
            copy.samples = samples;
            copy.zeroInjections = zeroInjections;
            copy.transition = transition;
            copy.baseline = baseline;
            copy.processSigma = processSigma;
            copy.falseAlarmPeriod = falseAlarmPeriod;
            return copy;
        }
    }
}
