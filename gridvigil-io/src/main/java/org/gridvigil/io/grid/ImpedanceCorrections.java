package org.gridvigil.io.grid;

import com.powsybl.psse.model.pf.PssePowerFlowModel;
import com.powsybl.psse.model.pf.PsseTransformerImpedanceCorrection;
import com.powsybl.psse.model.pf.PsseTransformerWinding;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.commons.math3.complex.Complex;
import org.gridvigil.BadInputException;

/** PSS/E's tables of how a transformer's impedance changes with its ratio or its phase shift. */
final class ImpedanceCorrections {
    /** A table whose points all lie in this range is one of turns ratios. Any other is one of phase shifts. */
    private static final double MIN_RATIO = 0.5;

    private static final double MAX_RATIO = 1.5;

    private final Map<Integer, NavigableMap<Double, Complex>> tables = new HashMap<>();

    ImpedanceCorrections(PssePowerFlowModel model, boolean isVersion35) {
        for (PsseTransformerImpedanceCorrection table : model.getTransformerImpedanceCorrections()) {
            NavigableMap<Double, Complex> points = tables.computeIfAbsent(table.getI(), number -> new TreeMap<>());
            table.getPoints().forEach(point -> {
                Complex factor = isVersion35 ? new Complex(point.getRef(), point.getImf()) : new Complex(point.getF());
                // Zeros pad a table's unused points.
                if (factor.abs() > 0) {
                    points.put(point.getT() + 0.0, factor);
                }
            });
        }
    }

    /** Returns the factor for a winding's impedance: linear between points, and constant beyond the last ones. */
    Complex factor(PsseTransformerWinding winding, double ratio) {
        if (winding.getTab() == 0) {
            return Complex.ONE;
        }
        NavigableMap<Double, Complex> points = tables.get(winding.getTab());
        if (points == null || points.isEmpty()) {
            throw new BadInputException("it uses impedance correction table " + winding.getTab()
                    + ", which the file lacks. Add the table, or set TAB to 0.");
        }
        boolean ofAngle = points.firstKey() < MIN_RATIO || points.lastKey() > MAX_RATIO;
        double at = ofAngle ? winding.getAng() + 0.0 : ratio;
        Map.Entry<Double, Complex> below = points.floorEntry(at);
        Map.Entry<Double, Complex> above = points.higherEntry(at);
        if (below == null || above == null) {
            return (below == null ? points.firstEntry() : points.lastEntry()).getValue();
        }
        double share = (at - below.getKey()) / (above.getKey() - below.getKey());
        return below.getValue().multiply(1 - share).add(above.getValue().multiply(share));
    }
}
