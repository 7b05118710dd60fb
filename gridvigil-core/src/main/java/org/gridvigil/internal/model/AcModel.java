package org.gridvigil.internal.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Power;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * The AC model. Every power or current meter sees one current, I = Σ Y_j V_j over the buses of its row, and reads a
 * simple function of it, so one loop gives all their values and derivatives.
 */
public final class AcModel extends MeasurementModel {
    /** A current below this, per unit, counts as zero. It has no direction, so its meters have no derivative. */
    private static final double MIN_CURRENT = 1e-9;

    /** Conductance at each angle entry of the pattern, and susceptance at the magnitude entry after it. */
    private final double[] admittances;

    private final Quantity[] quantities;
    private final double[] real;
    private final double[] imaginary;
    private final double[] inverseMagnitude;
    private final double[] currentMagnitudes;
    private final double[] currentReal;
    private final double[] currentImaginary;
    private final int[] partners;
    private final double[] axisAngles;
    private final double[] axisRadii;
    private final double[] alphas;
    private final double[] betas;

    AcModel(Layout layout) {
        super(layout);
        admittances = new double[pattern.entries()];
        quantities =
                IntStream.range(0, layout.meters()).mapToObj(layout::quantity).toArray(Quantity[]::new);
        real = new double[layout.buses()];
        imaginary = new double[layout.buses()];
        inverseMagnitude = new double[layout.buses()];
        currentMagnitudes = new double[layout.meters()];
        currentReal = new double[layout.meters()];
        currentImaginary = new double[layout.meters()];
        partners = pairCurrentMeters(layout);
        axisAngles = new double[layout.meters()];
        axisRadii = new double[layout.meters()];
        alphas = new double[layout.meters()];
        betas = new double[layout.meters()];
        connect();
    }

    private static int[] pairCurrentMeters(Layout layout) {
        Map<Site, Integer> meterAt = new HashMap<>();
        for (int meter = 0; meter < layout.meters(); meter++) {
            if (isCurrent(layout.quantity(meter))) {
                meterAt.putIfAbsent(layout.site(meter), meter);
            }
        }
        int[] partners = new int[layout.meters()];
        Arrays.fill(partners, -1);
        for (int meter = 0; meter < partners.length; meter++) {
            Site site = layout.site(meter);
            if (isCurrent(site.quantity())) {
                Quantity other = site.quantity() == Quantity.CURRENT ? Quantity.CURRENT_ANGLE : Quantity.CURRENT;
                partners[meter] = meterAt.getOrDefault(new Site(other, site.bus(), site.branch()), -1);
            }
        }
        return partners;
    }

    public static boolean isCurrent(Quantity quantity) {
        return quantity == Quantity.CURRENT || quantity == Quantity.CURRENT_ANGLE;
    }

    /** Returns the meter that reads the other half of a current meter's phasor, or −1. */
    public int partner(int meter) {
        return partners[meter];
    }

    /** Returns |I| at a current or current-angle meter, in the state last evaluated. */
    public double currentMagnitude(int meter) {
        return currentMagnitudes[meter];
    }

    /**
     * Linearises a current meter around a phasor with the angle {@code direction} and the magnitude {@code radius}. A
     * magnitude meter then reads the component of the current along that phasor. An angle meter reads {@code direction}
     * plus the component across it, divided by {@code radius}.
     */
    public void useRectangularForm(int meter, double direction, double radius) {
        axisAngles[meter] = direction;
        axisRadii[meter] = radius;
        boolean isMagnitude = quantities[meter] == Quantity.CURRENT;
        alphas[meter] = isMagnitude ? Math.cos(direction) : -Math.sin(direction) / radius;
        betas[meter] = isMagnitude ? Math.sin(direction) : Math.cos(direction) / radius;
    }

    public void usePolarForm(int meter) {
        axisRadii[meter] = 0;
    }

    @Override
    void connect(int meter) {
        if (pattern.end(meter) - pattern.start(meter) < 2) {
            return;
        }
        Arrays.fill(admittances, pattern.start(meter), pattern.end(meter), 0);
        Site site = layout.site(meter);
        for (int index : layout.branchesOf(meter)) {
            Branch branch = branch(index);
            if (isClosed(index)) {
                int farBus = branch.other(site.bus());
                BranchEnd end = end(index, site.bus());
                add(pattern.start(meter), end.near());
                add(layout.entryOf(meter, farBus), end.far());
            } else if (branch.hangsOn(site.bus())) {
                add(pattern.start(meter), BranchEnd.openEnded(branch, site.bus()));
            }
        }
        if (!site.onBranch()) {
            double conductance = layout.grid().buses().get(site.bus()).shunt().conductance();
            add(pattern.start(meter), new Admittance(conductance, position(Control.Kind.SHUNT, site.bus())));
        }
    }

    @Override
    double valueOf(int meter, double[] state) {
        // The current is taken against the angle of the meter's own bus, so that S = |V| I*.
        int own = layout.site(meter).bus();
        double currentRe = 0;
        double currentIm = 0;
        for (int entry = pattern.start(meter); entry < pattern.end(meter); entry += 2) {
            int bus = pattern.column(entry);
            double voltageRe = state[real.length + bus] * Math.cos(state[bus] - state[own]);
            double voltageIm = state[real.length + bus] * Math.sin(state[bus] - state[own]);
            currentRe += admittances[entry] * voltageRe - admittances[entry + 1] * voltageIm;
            currentIm += admittances[entry] * voltageIm + admittances[entry + 1] * voltageRe;
        }
        return switch (quantities[meter]) {
            case ACTIVE_POWER -> state[real.length + own] * currentRe;
            case REACTIVE_POWER -> -state[real.length + own] * currentIm;
            case CURRENT -> Math.hypot(currentRe, currentIm);
            default -> state[own] + Math.atan2(currentIm, currentRe);
        };
    }

    private void add(int entry, Admittance admittance) {
        admittances[entry] += admittance.conductance();
        admittances[entry + 1] += admittance.susceptance();
    }

    @Override
    public void evaluate(double[] state, double[] readings) {
        for (int bus = 0; bus < real.length; bus++) {
            double magnitude = state[real.length + bus];
            real[bus] = magnitude * Math.cos(state[bus]);
            imaginary[bus] = magnitude * Math.sin(state[bus]);
            inverseMagnitude[bus] = 1 / magnitude;
        }
        for (int meter = 0; meter < quantities.length; meter++) {
            int first = pattern.start(meter);
            int entries = pattern.end(meter) - first;
            if (entries == 1) {
                readings[meter] = state[pattern.column(first)];
                jacobian[first] = 1;
            } else if (entries > 1) {
                readings[meter] = evaluateFlow(meter);
            }
        }
        clearPinnedColumns();
    }

    private double evaluateFlow(int meter) {
        int first = pattern.start(meter);
        double currentRe = 0;
        double currentIm = 0;
        // The row holds each term Y_j V_j until differentiate replaces it.
        for (int entry = first, end = pattern.end(meter); entry < end; entry += 2) {
            writeTerm(entry, jacobian);
            currentRe += jacobian[entry];
            currentIm += jacobian[entry + 1];
        }
        if (isCurrent(quantities[meter])) {
            return evaluateCurrent(meter, currentRe, currentIm);
        }
        // P + jQ = V I*, where V's own change adds ∂/∂θ = j(P + jQ) and ∂/∂|V| = (P + jQ)/|V|
        int bus = pattern.column(first);
        double active = real[bus] * currentRe + imaginary[bus] * currentIm;
        double reactive = imaginary[bus] * currentRe - real[bus] * currentIm;
        if (quantities[meter] == Quantity.ACTIVE_POWER) {
            differentiate(meter, real[bus], imaginary[bus], jacobian);
            jacobian[first] -= reactive;
            jacobian[first + 1] += active * inverseMagnitude[bus];
            return active;
        }
        differentiate(meter, imaginary[bus], -real[bus], jacobian);
        jacobian[first] += active;
        jacobian[first + 1] += reactive * inverseMagnitude[bus];
        return reactive;
    }

    // Y_j V_j, with its real part at the entry of the bus's angle and its imaginary part at the next
    private void writeTerm(int entry, double[] rows) {
        int bus = pattern.column(entry);
        rows[entry] = admittances[entry] * real[bus] - admittances[entry + 1] * imaginary[bus];
        rows[entry + 1] = admittances[entry] * imaginary[bus] + admittances[entry + 1] * real[bus];
    }

    // d|I| = Re(dI e^{−jφ}) and dφ = Im(dI e^{−jφ}) / |I|
    private double evaluateCurrent(int meter, double currentRe, double currentIm) {
        boolean isMagnitude = quantities[meter] == Quantity.CURRENT;
        double size = Math.sqrt(currentRe * currentRe + currentIm * currentIm);
        currentMagnitudes[meter] = size;
        currentReal[meter] = currentRe;
        currentImaginary[meter] = currentIm;
        if (isRectangular(meter)) {
            differentiate(meter, alphas[meter], betas[meter], jacobian);
            return (isMagnitude ? 0 : axisAngles[meter]) + alphas[meter] * currentRe + betas[meter] * currentIm;
        }
        double inverse = size < MIN_CURRENT ? 0 : 1 / size;
        if (isMagnitude) {
            differentiate(meter, currentRe * inverse, currentIm * inverse, jacobian);
            return size;
        }
        differentiate(meter, -currentIm * inverse * inverse, currentRe * inverse * inverse, jacobian);
        return Math.atan2(currentIm, currentRe);
    }

    // The derivatives of α Re I + β Im I, with ∂I/∂θ_j = j Y_j V_j and ∂I/∂|V_j| = Y_j V_j / |V_j|
    private void differentiate(int meter, double alpha, double beta, double[] rows) {
        for (int entry = pattern.start(meter), end = pattern.end(meter); entry < end; entry += 2) {
            double termRe = rows[entry];
            double termIm = rows[entry + 1];
            rows[entry] = beta * termRe - alpha * termIm;
            rows[entry + 1] = (alpha * termRe + beta * termIm) * inverseMagnitude[pattern.column(entry)];
        }
    }

    /**
     * Writes into a current meter's row the derivatives of the current's part across its own direction, in the state last
     * evaluated. {@code rows} has the Jacobian's pattern.
     */
    public void differentiateAcross(int meter, double[] rows) {
        double inverse = currentMagnitudes[meter] < MIN_CURRENT ? 0 : 1 / currentMagnitudes[meter];
        for (int entry = pattern.start(meter), end = pattern.end(meter); entry < end; entry += 2) {
            writeTerm(entry, rows);
        }
        differentiate(meter, -currentImaginary[meter] * inverse, currentReal[meter] * inverse, rows);
        for (int entry = pattern.start(meter), end = pattern.end(meter); entry < end; entry += 2) {
            rows[entry] = layout.isPinned(pattern.column(entry)) ? 0 : rows[entry];
        }
    }

    // S = V I* with I = near · V + far · V_far
    @Override
    Power flowIntoClosed(int index, int bus, double[] state) {
        int farBus = branch(index).other(bus);
        BranchEnd end = end(index, bus);
        double squared = state[real.length + bus] * state[real.length + bus];
        double product = state[real.length + bus] * state[real.length + farBus];
        double cos = product * Math.cos(state[bus] - state[farBus]);
        double sin = product * Math.sin(state[bus] - state[farBus]);
        return new Power(
                squared * end.near().conductance()
                        + end.far().conductance() * cos
                        + end.far().susceptance() * sin,
                -squared * end.near().susceptance()
                        + end.far().conductance() * sin
                        - end.far().susceptance() * cos);
    }

    private BranchEnd end(int index, int bus) {
        Branch branch = branch(index);
        return BranchEnd.of(branch, bus).behind(sectionAt(index, bus), sectionAt(index, branch.other(bus)));
    }

    /** Returns the angle of the current at a current meter, in the state last evaluated. */
    public double currentAngle(int meter) {
        return Math.atan2(currentImaginary[meter], currentReal[meter]);
    }

    /** Returns whether the meter is now in rectangular form. Its value is then linear, and must not be wrapped. */
    public boolean isRectangular(int meter) {
        return axisRadii[meter] != 0;
    }
}
