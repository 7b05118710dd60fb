package org.gridvigil.internal.model;

import java.util.Arrays;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.PiModel;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/** The linear models, {@code dc} and {@code unit}: h(θ) = Hθ + offset. */
final class DcModel extends MeasurementModel {
    private final double[] coefficients;
    private final double[] offsets;

    DcModel(Layout layout) {
        super(layout);
        coefficients = new double[pattern.entries()];
        offsets = new double[layout.meters()];
        connect();
    }

    @Override
    void connect() {
        Arrays.fill(coefficients, 0);
        Arrays.fill(offsets, 0);
        for (int meter = 0; meter < offsets.length; meter++) {
            if (layout.quantity(meter) == Quantity.VOLTAGE_ANGLE) {
                coefficients[pattern.start(meter)] = 1;
            } else if (layout.quantity(meter) == Quantity.ACTIVE_POWER) {
                connectPower(meter);
            }
        }
        System.arraycopy(coefficients, 0, jacobian, 0, jacobian.length);
        clearPinnedColumns();
    }

    // P(from → to) = (θ_from − θ_to − shift) / (x · tap); an injection also feeds its bus's shunt conductance
    private void connectPower(int meter) {
        Site site = layout.site(meter);
        boolean unit = layout.kind() == ModelKind.UNIT;
        for (int index : layout.branchesOf(meter)) {
            if (isClosed(index)) {
                Branch branch = layout.grid().branches().get(index);
                double susceptance = unit ? 1 : susceptance(branch.model());
                coefficients[pattern.start(meter)] += susceptance;
                coefficients[layout.entryOf(meter, branch.other(site.bus()))] -= susceptance;
                double shift = unit ? 0 : branch.model().shift();
                offsets[meter] += susceptance * (site.bus() == branch.from() ? -shift : shift);
            }
        }
        if (!site.onBranch() && !unit) {
            offsets[meter] += layout.grid().buses().get(site.bus()).shunt().conductance();
        }
    }

    private static double susceptance(PiModel model) {
        double reactance = Math.abs(model.reactance()) < MIN_IMPEDANCE ? MIN_IMPEDANCE : model.reactance();
        return 1 / (reactance * model.tap());
    }

    @Override
    public void evaluate(double[] state, double[] readings) {
        System.arraycopy(offsets, 0, readings, 0, offsets.length);
        pattern.addProduct(1, coefficients, state, readings);
    }
}
