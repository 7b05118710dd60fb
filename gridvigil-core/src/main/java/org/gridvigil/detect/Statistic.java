package org.gridvigil.detect;

/** A test's present value, and the threshold at which it fires. */
public record Statistic(String test, double value, double threshold) {
    /** Returns whether the value has reached the threshold. */
    public boolean fired() {
        return value >= threshold;
    }
}
