package org.gridvigil.monitor;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.paper.ComparisonFactory;
import org.gridvigil.internal.paper.ComparisonMethod;
import org.gridvigil.internal.paper.PaperFactory;
import org.gridvigil.internal.snapshot.ResidualFactory;
import org.gridvigil.internal.vigil.VigilFactory;

/** The detectors by name: the built-in ones, then any {@link DetectorFactory} that the class path offers. */
public final class Detectors {
    /** The name of the detector to use unless there is a reason for another. */
    public static final String DEFAULT = "vigil";

    private static final List<DetectorFactory> BUILT_IN = List.of(
            new VigilFactory(),
            PaperFactory.HYBRID_CUSUM,
            PaperFactory.HYBRID_STEALTH,
            PaperFactory.SHEWHART,
            PaperFactory.CHI_SQUARED,
            new ComparisonFactory(ComparisonMethod.NP_CUSUM),
            new ComparisonFactory(ComparisonMethod.EUCLIDEAN),
            new ComparisonFactory(ComparisonMethod.COSINE),
            new ResidualFactory());

    private Detectors() {}

    /** Returns the built-in detectors, and then those that the class path offers as services. */
    public static List<DetectorFactory> all() {
        List<DetectorFactory> all = new ArrayList<>(BUILT_IN);
        try {
            ServiceLoader.load(DetectorFactory.class).forEach(all::add);
        } catch (ServiceConfigurationError e) {
            throw new BadInputException(
                    "a detector on the class path cannot be loaded: " + e.getMessage()
                            + ". Correct its META-INF/services entry.",
                    e);
        }
        return List.copyOf(all);
    }

    /**
     * Returns the factory with this name, or of the class with this name.
     *
     * @throws BadInputException if there is none
     */
    public static DetectorFactory named(String name) {
        List<DetectorFactory> all = all();
        return all.stream()
                .filter(factory -> factory.name().equalsIgnoreCase(name))
                .findFirst()
                .or(() -> ofClass(name))
                .orElseThrow(() -> new BadInputException("there is no detector named '" + name + "'. Use one of: "
                        + all.stream().map(DetectorFactory::name).collect(Collectors.joining(", ")) + "."));
    }

    /** Loads a class by its full name, with no service entry. It is a factory, or a detector that takes a set-up. */
    private static Optional<DetectorFactory> ofClass(String name) {
        try {
            Class<?> type = Class.forName(name, false, Detectors.class.getClassLoader());
            return Optional.of(
                    DetectorFactory.class.isAssignableFrom(type)
                            ? type.asSubclass(DetectorFactory.class)
                                    .getConstructor()
                                    .newInstance()
                            : new ByConstructor(
                                    name, type.asSubclass(Detector.class).getConstructor(Setup.class)));
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        } catch (ReflectiveOperationException | ClassCastException e) {
            throw new BadInputException(
                    "the class " + name
                            + " cannot be used. Make it a public DetectorFactory with a constructor that takes nothing, or a public Detector with one that takes a Setup.",
                    e);
        }
    }

    private record ByConstructor(String name, Constructor<? extends Detector> constructor) implements DetectorFactory {
        @Override
        public Detector create(Setup setup) {
            try {
                return constructor.newInstance(setup);
            } catch (ReflectiveOperationException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
            }
        }
    }

    /**
     * Makes a detector.
     *
     * @throws BadInputException if the set-up has a parameter that the detector does not know, or does not suit it
     */
    public static Detector create(DetectorFactory factory, Setup setup) {
        requireKnownParameters(factory, setup);
        return factory.create(setup);
    }

    /** Refuses a set-up with a parameter that the detector does not know. */
    public static void requireKnownParameters(DetectorFactory factory, Setup setup) {
        for (String parameter : setup.parameters().keySet()) {
            if (!factory.parameters().contains(parameter)) {
                throw new BadInputException(factory.name() + " has no parameter '" + parameter + "'. It has: "
                        + String.join(", ", new TreeSet<>(factory.parameters())) + ".");
            }
        }
    }
}
