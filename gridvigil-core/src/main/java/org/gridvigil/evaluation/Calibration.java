package org.gridvigil.evaluation;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Defect;

/**
 * Thresholds for a false-alarm period, and the evidence for them.
 *
 * @param parameters all of the detector's settings that are not at their defaults
 * @param measured the period that the simulation, or the held-out part of a history, gave
 * @param remarks what the user should know, such as settings that had to be raised
 * @param baseline what a history showed, if the calibration was made from one
 * @param worklist the mistakes that the history showed in the meters and the grid file, the worst first
 */
public record Calibration(
        Map<String, Double> parameters,
        MeasuredPeriod measured,
        List<String> remarks,
        Optional<Baseline> baseline,
        List<Defect> worklist) {
    /** Makes a calibration with an empty worklist. */
    public Calibration(
            Map<String, Double> parameters,
            MeasuredPeriod measured,
            List<String> remarks,
            Optional<Baseline> baseline) {
        this(parameters, measured, remarks, baseline, List.of());
    }

    /** Makes a calibration that has no baseline, as a simulation gives. */
    public Calibration(Map<String, Double> parameters, MeasuredPeriod measured, List<String> remarks) {
        this(parameters, measured, remarks, Optional.empty());
    }

    /** Copies the collections. */
    public Calibration {
        parameters = Collections.unmodifiableMap(new TreeMap<>(parameters));
        remarks = List.copyOf(remarks);
        worklist = List.copyOf(worklist);
    }

    /** Returns whether it was learned from a history whose held-out part raised an attack alarm. */
    public boolean checkFailed() {
        return baseline.isPresent() && measured.alarms() > 0;
    }
}
