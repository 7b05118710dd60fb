package org.gridvigil.detect;

import java.util.Locale;
import org.gridvigil.meter.Meter;

/**
 * A meter that is found to be bad, with the type and the size of its error.
 *
 * @param bias the mean amount added to its readings, in the meter's unit
 * @param variance the variance added to its readings, in the square of that unit
 * @param group 0, or a number shared by meters that the readings cannot tell apart. One meter of a group is attacked.
 * Each is given the size that its error would have if it were that one.
 */
public record Accusation(Meter meter, Type attack, double bias, double variance, int group) {
    /** The ways in which a meter goes wrong. */
    public enum Type {
        FDI,
        JAMMING,
        HYBRID,
        FROZEN,
        SILENT;

        /** Returns the name that events use. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Returns an accusation of bias, jamming or both. The sizes are per unit, and 0 means no error of that type. */
    public static Accusation ofPerUnit(Meter meter, double bias, double variance, int group) {
        Type attack = variance == 0 ? Type.FDI : bias == 0 ? Type.JAMMING : Type.HYBRID;
        return new Accusation(meter, attack, bias * meter.base(), variance * meter.base() * meter.base(), group);
    }

    /** Starts an accusation with no size and no group. Unlike the constructor, it needs no change when a field is added. */
    public static Builder builder(Meter meter, Type attack) {
        return new Builder(meter, attack);
    }

    /** Returns a builder that starts with all of this accusation. */
    public Builder toBuilder() {
        return builder(meter, attack).bias(bias).variance(variance).group(group);
    }

    /** Collects an accusation. */
    public static final class Builder {
        private final Meter meter;
        private Type attack;
        private double bias;
        private double variance;
        private int group;

        private Builder(Meter meter, Type attack) {
            this.meter = meter;
            this.attack = attack;
        }

        /** Sets the way in which the meter goes wrong. */
        public Builder attack(Type type) {
            attack = type;
            return this;
        }

        /** Sets the mean amount added to the readings, in the meter's unit. */
        public Builder bias(double amount) {
            bias = amount;
            return this;
        }

        /** Sets the variance added to the readings, in the square of the meter's unit. */
        public Builder variance(double amount) {
            variance = amount;
            return this;
        }

        /** Sets the number that the meter shares with those that the evidence cannot tell from it. */
        public Builder group(int number) {
            group = number;
            return this;
        }

        /** Returns the accusation. */
        public Accusation build() {
            return new Accusation(meter, attack, bias, variance, group);
        }
    }
}
