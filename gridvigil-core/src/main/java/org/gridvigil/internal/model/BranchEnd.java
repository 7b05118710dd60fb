package org.gridvigil.internal.model;

import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.PiModel;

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
}
