package org.gridvigil.internal.vigil.residual;

import org.gridvigil.internal.sparse.GainMatrix;

/** The residual sensitivity of a least-squares fit, from its factored gain matrix. It follows that matrix as it changes. */
record GainSensitivity(GainMatrix gain) implements ResidualSensitivity {
    @Override
    public double weight(int meter) {
        return gain.weight(meter);
    }

    @Override
    public double redundancy(int meter) {
        return gain.redundancy(meter);
    }

    @Override
    public double fitVariance(int meter) {
        return gain.fitVariance(meter);
    }

    @Override
    public void project(double[] errors) {
        gain.project(errors);
    }

    @Override
    public double[] residualsOf(int meter, double error) {
        return gain.residualsOf(meter, error);
    }

    @Override
    public long version() {
        return gain.version();
    }
}
