package org.gridvigil.inspection;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.model.ControlCatalog;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.vigil.detection.DetectableBias;

/** Finds the meters on which a bias leaves nearly the same residuals as the move of a tap, a phase shifter or a shunt. */
final class ControlLookalikes {
    /**
     * A squared correlation. A bias that just raises an alarm has about 25 nats of evidence. Above this, the part that a
     * move does not explain is worth less than the few nats by which a routine move is preferred to a false meter.
     */
    private static final double MIN_LIKENESS = 0.75;

    /** A share of a move's weighted squares. If less shows in the residuals, it is only rounding. */
    private static final double MIN_SEEN_SHARE = 1e-6;

    private final GainMatrix gain;
    private final double minRedundancy;
    private final double[] likenesses;
    private final Map<Integer, Control> lookalikes = new TreeMap<>();

    ControlLookalikes(Setup setup, MeasurementModel model, GainMatrix gain) {
        this.gain = gain;
        Layout layout = model.layout();
        minRedundancy = DetectableBias.minRedundancy(setup.model());
        likenesses = new double[layout.firstEquation()];
        ControlCatalog catalog = new ControlCatalog(setup);
        Set<Place> moved = catalog.movedInHistory(setup);
        double[] state = layout.fileState();
        for (Place place : catalog.all()) {
            boolean unlikelyShifter = place.kind() == Control.Kind.SHIFT
                    && !catalog.isStated(place)
                    && !moved.contains(place)
                    && place.kind().statedIn(setup.grid(), place.element()) == 0;
            if (unlikelyShifter
                    || catalog.positionMeters().containsKey(place)
                    || catalog.at(place).step() == 0) {
                continue;
            }
            compare(model.direction(place.kind(), place.element(), state).times(1, layout.meters()), catalog.at(place));
        }
    }

    /** Compares each meter with a move. The move's changes of the readings are overwritten with their residuals. */
    private void compare(double[] move, Control control) {
        double ofMove = weightedSquares(move, gain);
        gain.project(move);
        double seen = weightedSquares(move, gain);
        for (int meter = 0; meter < likenesses.length && seen > MIN_SEEN_SHARE * ofMove; meter++) {
            // ρ² = w r² / (S · Σ w r²), for the residuals r of the move and the meter's redundancy S
            double likeness = gain.weight(meter)
                    * move[meter]
                    * move[meter]
                    / seen
                    / Math.max(minRedundancy, gain.redundancy(meter));
            if (likeness > Math.max(MIN_LIKENESS, likenesses[meter])) {
                lookalikes.put(meter, control);
            }
            likenesses[meter] = Math.max(likenesses[meter], likeness);
        }
    }

    /** Returns for each such meter the control that it resembles most. */
    Map<Integer, Control> byMeter() {
        return Collections.unmodifiableMap(lookalikes);
    }

    /** Returns the share of the evidence for a bias on a meter that the move of one control can explain. */
    double likeness(int meter) {
        return likenesses[meter];
    }

    private static double weightedSquares(double[] values, GainMatrix gain) {
        double sum = 0;
        for (int row = 0; row < values.length; row++) {
            sum += gain.weight(row) * values[row] * values[row];
        }
        return sum;
    }
}
