package org.gridvigil.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.paper.PaperFactory;
import org.gridvigil.internal.vigil.VigilFactory;

/** The detectors by name: the built-in ones, then any {@link DetectorFactory} that the class path offers. */
public final class Detectors {
    public static final String DEFAULT = "vigil";

    private static final List<DetectorFactory> BUILT_IN =
            List.of(new VigilFactory(), PaperFactory.HYBRID_CUSUM, PaperFactory.HYBRID_STEALTH);

    private Detectors() {}

    public static List<DetectorFactory> all() {
        List<DetectorFactory> all = new ArrayList<>(BUILT_IN);
        ServiceLoader.load(DetectorFactory.class).forEach(all::add);
        return List.copyOf(all);
    }

    /**
     * Returns the factory with this name.
     *
     * @throws BadInputException if there is none
     */
    public static DetectorFactory named(String name) {
        List<DetectorFactory> all = all();
        return all.stream()
                .filter(factory -> factory.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("there is no detector named '" + name + "'. Use one of: "
                        + all.stream().map(DetectorFactory::name).collect(Collectors.joining(", ")) + "."));
    }

    /**
     * Makes a detector.
     *
     * @throws BadInputException if the set-up has a parameter that the detector does not know, or does not suit it
     */
    public static Detector create(DetectorFactory factory, Setup setup) {
        for (String parameter : setup.parameters().keySet()) {
            if (!factory.parameters().contains(parameter)) {
                throw new BadInputException(factory.name() + " has no parameter '" + parameter + "'. It has: "
                        + String.join(", ", new TreeSet<>(factory.parameters())) + ".");
            }
        }
        return factory.create(setup);
    }
}
