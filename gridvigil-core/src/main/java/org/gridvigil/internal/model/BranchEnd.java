package org.gridvigil.internal.model;

import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.PiModel;
import org.jspecify.annotations.Nullable;

/** The current into a branch at one end, as I = near · V_near + far · V_far. */
record BranchEnd(Admittance near, Admittance far) {
    // With y = 1/(r + jx) and t = tap · e^{j shift}:
    //   I_from = (y + y_from)/|t|² · V_from − y/t* · V_to        I_to = (y + y_to) · V_to − y/t · V_from
    static BranchEnd of(Branch branch, int bus) {
        PiModel model = branch.model();
        double r = model.resistance();
        double x = Math.hypot(r, model.reactance()) < MeasurementModel.MIN_IMPEDANCE
                ? MeasurementModel.MIN_IMPEDANCE
                : model.reactance();
        double g = r / (r * r + x * x);
        double b = -x / (r * r + x * x);
        boolean atFrom = bus == branch.from();
        Admittance shunt = atFrom ? model.fromShunt() : model.toShunt();
        double ratioSquared = atFrom ? model.tap() * model.tap() : 1;
        double cos = Math.cos(model.shift()) / model.tap();
        double sin = Math.sin(atFrom ? model.shift() : -model.shift()) / model.tap();
        return new BranchEnd(
                new Admittance((g + shunt.conductance()) / ratioSquared, (b + shunt.susceptance()) / ratioSquared),
                new Admittance(b * sin - g * cos, -g * sin - b * cos));
    }

    /** Returns the admittance of a branch that is open at its far end: Y_near − Y_near,far · Y_far,near / Y_far. */
    static Admittance openEnded(Branch branch, int bus) {
        BranchEnd here = of(branch, bus);
        BranchEnd there = of(branch, branch.other(bus));
        double productG =
                here.far.conductance() * there.far.conductance() - here.far.susceptance() * there.far.susceptance();
        double productB =
                here.far.conductance() * there.far.susceptance() + here.far.susceptance() * there.far.conductance();
        double g = there.near.conductance();
        double b = there.near.susceptance();
        return new Admittance(
                here.near.conductance() - (productG * g + productB * b) / (g * g + b * b),
                here.near.susceptance() - (productB * g - productG * b) / (g * g + b * b));
    }

    // With voltages c·V at the ends, the power V (c* I)* is that of:  near' = |c_near|² near,  far' = c_near* c_far far
    /** Returns this end as its bus sees it, if one end or both are at a section of a split bus. */
    BranchEnd behind(@Nullable BusSection here, @Nullable BusSection there) {
        if (here == null && there == null) {
            return this;
        }
        double nearRatio = here == null ? 1 : here.ratio();
        double ratio = nearRatio * (there == null ? 1 : there.ratio());
        double turn = (there == null ? 0 : there.angle()) - (here == null ? 0 : here.angle());
        double cos = ratio * Math.cos(turn);
        double sin = ratio * Math.sin(turn);
        return new BranchEnd(
                new Admittance(nearRatio * nearRatio * near.conductance(), nearRatio * nearRatio * near.susceptance()),
                new Admittance(
                        cos * far.conductance() - sin * far.susceptance(),
                        sin * far.conductance() + cos * far.susceptance()));
    }
}
