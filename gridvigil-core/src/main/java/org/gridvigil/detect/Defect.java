package org.gridvigil.detect;

import java.util.Locale;

/**
 * A mistake in a meter or in the grid file that a history showed. The baseline already allows for it.
 *
 * @param name the meter's id, the branch's name or, for a shunt, the bus's id
 * @param value what puts it right, as its kind says; per unit or in radians
 * @param evidence what was seen, in sentences
 * @param fix the change to the meter file or the grid file that puts it right, or empty if no file is known
 */
public record Defect(Kind kind, String name, double value, String evidence, String fix) {
    /** What is wrong. */
    public enum Kind {
        /** The meter has the wrong sign. The value is −1. */
        REVERSED,
        /** The value is the factor that the meter's readings must be multiplied by. */
        SCALE,
        /** The value is what must be taken off the meter's readings. */
        OFFSET,
        /** The value is the meter's true sigma. */
        NOISY,
        /** The meter does not follow the grid, and is left out. The value is the standard deviation of its error. */
        UNUSABLE,
        /** The value is the ratio that fits. Each later kind has the value that fits too. */
        TAP,
        SHIFT,
        SHUNT,
        RESISTANCE,
        REACTANCE,
        CHARGING;

        /** Returns whether it is a meter that is wrong, and not the grid file. */
        public boolean isOfMeter() {
            return compareTo(UNUSABLE) <= 0;
        }

        /** Returns what it is called in messages, such as "wrong scale". */
        public String label() {
            String word = name().toLowerCase(Locale.ROOT);
            return switch (this) {
                case REVERSED, NOISY, UNUSABLE -> word;
                case RESISTANCE, REACTANCE, CHARGING -> "suspect " + word;
                default -> "wrong " + word;
            };
        }

        /** Returns how a baseline allows for it, such as "left out". */
        public String treatment() {
            return switch (this) {
                case NOISY -> "given less weight";
                case UNUSABLE -> "left out";
                case SHIFT, SHUNT -> "estimated while watching";
                default -> "corrected";
            };
        }
    }

    /** Returns this defect with the change that puts it right. */
    public Defect withFix(String change) {
        return new Defect(kind, name, value, evidence, change);
    }
}
