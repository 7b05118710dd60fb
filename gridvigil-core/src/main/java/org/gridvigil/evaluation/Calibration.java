package org.gridvigil.evaluation;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Thresholds for a false-alarm period, and the evidence for them.
 *
 * @param parameters all of the detector's settings that are not at their defaults
 * @param measured the period that the simulation gave
 * @param remarks what the user should know, such as settings that had to be raised
 */
public record Calibration(Map<String, Double> parameters, MeasuredPeriod measured, List<String> remarks) {
    public Calibration {
        parameters = Collections.unmodifiableMap(new TreeMap<>(parameters));
        remarks = List.copyOf(remarks);
    }
}
