package org.gridvigil.io.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.Arrays;
import org.gridvigil.io.internal.text.Text;

/**
 * A series for a chart, in bounded memory. Each slot holds the minimum and the maximum of {@code span} steps. When
 * all slots are used, neighbouring slots are merged and the span doubles.
 */
final class MinMaxSeries {
    private final double[] lows;
    private final double[] highs;
    private final long firstStep;
    private long span = 1;
    private int usedSlots;

    /** {@code capacity} must be even. */
    MinMaxSeries(long firstStep, int capacity) {
        this.firstStep = firstStep;
        lows = new double[capacity];
        highs = new double[capacity];
        Arrays.fill(lows, Double.POSITIVE_INFINITY);
        Arrays.fill(highs, Double.NEGATIVE_INFINITY);
    }

    /** Adds a step's value; NaN leaves a gap. */
    void add(long step, double value) {
        while ((step - firstStep) / span >= lows.length) {
            for (int slot = 0; slot < lows.length; slot++) {
                boolean kept = slot < lows.length / 2;
                lows[slot] = kept ? Math.min(lows[2 * slot], lows[2 * slot + 1]) : Double.POSITIVE_INFINITY;
                highs[slot] = kept ? Math.max(highs[2 * slot], highs[2 * slot + 1]) : Double.NEGATIVE_INFINITY;
            }
            span *= 2;
        }
        int slot = (int) ((step - firstStep) / span);
        usedSlots = slot + 1;
        if (!Double.isNaN(value)) {
            lows[slot] = Math.min(lows[slot], value);
            highs[slot] = Math.max(highs[slot], value);
        }
    }

    /**
     * Returns the fields {@code first}, {@code span} and {@code high}. With {@code withLows} it adds {@code low},
     * unless each slot is a single step.
     */
    ObjectNode toJson(boolean withLows, int digits) {
        ObjectNode json =
                JsonNodeFactory.instance.objectNode().put("first", firstStep).put("span", span);
        addAll(json.putArray("high"), highs, digits);
        if (withLows && span > 1) {
            addAll(json.putArray("low"), lows, digits);
        }
        return json;
    }

    private void addAll(ArrayNode array, double[] values, int digits) {
        for (int slot = 0; slot < usedSlots; slot++) {
            if (Double.isFinite(values[slot])) {
                array.addRawValue(new RawValue(Text.number(values[slot], digits)));
            } else {
                array.addNull();
            }
        }
    }
}
