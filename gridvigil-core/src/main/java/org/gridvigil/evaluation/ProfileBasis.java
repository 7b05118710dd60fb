package org.gridvigil.evaluation;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.meter.Meter;

/**
 * What was stated of each meter and each branch when a profile was learned. By it, the profile knows which of its
 * corrections still apply after the files have been edited.
 *
 * @param meters by id
 * @param branches by name: the resistance, the reactance, the total charging and the tap
 */
public record ProfileBasis(Map<String, StatedMeter> meters, Map<String, List<Double>> branches) {
    /** Nothing is known, so the profile fits only the very same grid and meters. */
    public static final ProfileBasis NONE = new ProfileBasis(Map.of(), Map.of());

    /**
     * One meter.
     *
     * @param site such as {@code P:4-7}
     * @param base what one per unit reads in its unit
     * @param conversion the numbers that bring its column to that unit, or none if they are not known
     */
    public record StatedMeter(String site, double base, List<Double> conversion, double sigma, double accuracy) {
        /** Copies the list. */
        public StatedMeter {
            conversion = List.copyOf(conversion);
        }
    }

    /** Copies the maps. */
    public ProfileBasis {
        meters = Collections.unmodifiableMap(new TreeMap<>(meters));
        branches = Collections.unmodifiableMap(new TreeMap<>(branches));
    }

    /**
     * Describes a set-up.
     *
     * @param conversions by meter id, the numbers that bring a column to its unit, such as a scale and an offset
     */
    public static ProfileBasis of(Setup setup, Map<String, List<Double>> conversions) {
        Grid grid = setup.grid();
        Map<String, StatedMeter> meters = new HashMap<>();
        for (Meter meter : setup.meters()) {
            meters.put(
                    meter.id(),
                    new StatedMeter(
                            meter.site().name(grid),
                            meter.base(),
                            conversions.getOrDefault(meter.id(), List.of()),
                            meter.sigma(),
                            meter.telemetry().accuracy()));
        }
        Map<String, List<Double>> branches = new HashMap<>();
        for (int branch = 0; branch < grid.branches().size(); branch++) {
            PiModel model = grid.branches().get(branch).model();
            double charging = model.fromShunt().susceptance() + model.toShunt().susceptance();
            branches.put(
                    grid.branchName(branch), List.of(model.resistance(), model.reactance(), charging, model.tap()));
        }
        return new ProfileBasis(meters, branches);
    }
}
