package org.gridvigil.internal.model;

import java.util.Arrays;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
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
        super.connect();
        clearPinnedColumns();
    }

    @Override
    void connect(int meter) {
        int first = pattern.start(meter);
        Arrays.fill(coefficients, first, pattern.end(meter), 0);
        offsets[meter] = 0;
        if (layout.quantity(meter) == Quantity.VOLTAGE_ANGLE) {
            coefficients[first] = 1;
        } else if (layout.quantity(meter) == Quantity.ACTIVE_POWER) {
            connectPower(meter);
        }
        System.arraycopy(coefficients, first, jacobian, first, pattern.end(meter) - first);
    }

    @Override
    double valueOf(int meter, double[] state) {
        return offsets[meter] + pattern.dot(coefficients, meter, state);
    }

    @Override
    Power flowIntoClosed(int index, int bus, double[] state) {
        Branch branch = branch(index);
        int farBus = branch.other(bus);
        boolean unit = layout.kind() == ModelKind.UNIT;
        double shift = unit
                ? 0
                : bus == branch.from()
                        ? branch.model().shift()
                        : -branch.model().shift();
        double across = state[bus] + angleOfSection(index, bus) - state[farBus] - angleOfSection(index, farBus) - shift;
        return new Power(across * (unit ? 1 : susceptance(branch.model())), 0);
    }

    private double angleOfSection(int branch, int bus) {
        BusSection section = sectionAt(branch, bus);
        return section == null ? 0 : section.angle();
    }

    // P(from → to) = (θ_from − θ_to − shift) / (x · tap); an injection also feeds its bus's shunt conductance
    private void connectPower(int meter) {
        Site site = layout.site(meter);
        boolean unit = layout.kind() == ModelKind.UNIT;
        for (int index : layout.branchesOf(meter)) {
            if (isClosed(index)) {
                Branch branch = branch(index);
                double susceptance = unit ? 1 : susceptance(branch.model());
                coefficients[pattern.start(meter)] += susceptance;
                coefficients[layout.entryOf(meter, branch.other(site.bus()))] -= susceptance;
                double shift = unit ? 0 : branch.model().shift();
                offsets[meter] += susceptance * (site.bus() == branch.from() ? -shift : shift);
                offsets[meter] += susceptance
                        * (angleOfSection(index, site.bus()) - angleOfSection(index, branch.other(site.bus())));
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
