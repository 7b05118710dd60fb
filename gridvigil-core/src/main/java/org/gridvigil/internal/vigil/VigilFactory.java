package org.gridvigil.internal.vigil;

import java.util.Set;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;

/** Makes the default detector. */
public record VigilFactory() implements DetectorFactory {
    @Override
    public String name() {
        return "vigil";
    }

    @Override
    public Set<String> parameters() {
        return Set.of("h", "gamma");
    }

    @Override
    public boolean needsCalibration() {
        return false;
    }

    @Override
    public Detector create(Setup setup) {
        return new VigilDetector(setup);
    }
}
