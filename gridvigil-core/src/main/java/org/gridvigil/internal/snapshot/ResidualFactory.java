package org.gridvigil.internal.snapshot;

import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;

/** Makes the {@code residual} detector. */
public record ResidualFactory() implements DetectorFactory {
    @Override
    public String name() {
        return "residual";
    }

    @Override
    public boolean needsCalibration() {
        return false;
    }

    @Override
    public Detector create(Setup setup) {
        return new ResidualDetector(setup);
    }
}
