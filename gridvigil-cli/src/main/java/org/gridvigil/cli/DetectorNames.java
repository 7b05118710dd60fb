package org.gridvigil.cli;

import java.util.Iterator;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.monitor.Detectors;

/** The detectors' names, for help and completion. */
final class DetectorNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
        return Detectors.all().stream().map(DetectorFactory::name).iterator();
    }
}
