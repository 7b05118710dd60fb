package org.gridvigil.evaluation;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Fingerprint;
import org.gridvigil.meter.Meter;
import org.gridvigil.wording.internal.Setting;

/**
 * A calibration, with what it was made for.
 *
 * @param basis what was stated of each meter and branch, which lets a baseline survive edits to them
 */
public record Profile(
        String detector, Subject subject, double falseAlarmPeriod, Calibration calibration, ProfileBasis basis) {

    /** Keeps a threshold positive when it is moved to a much shorter false-alarm period. */
    private static final double MIN_THRESHOLD = 1e-3;

    /**
     * The set-up that a profile belongs to.
     *
     * @param gridPrint a digest of the network, without its loads or its name
     * @param meterPrint a digest of the meters' names, sites and noise, in no order
     */
    public record Subject(
            String gridName,
            String gridPrint,
            int meters,
            String meterPrint,
            double medianSigma,
            ModelKind model,
            int samples,
            OptionalDouble processSigma) {
        /** Returns what a profile stores about a set-up, so that it can recognise the set-up later. */
        public static Subject of(Setup setup) {
            List<Meter> sorted = setup.meters().stream()
                    .sorted(Comparator.comparing(Meter::id))
                    .toList();
            return new Subject(
                    setup.grid().name(),
                    Fingerprint.of(setup.grid()),
                    sorted.size(),
                    Fingerprint.of(sorted),
                    sorted.stream().mapToDouble(Meter::sigma).sorted().toArray()[sorted.size() / 2],
                    setup.model(),
                    setup.samples(),
                    setup.processSigma());
        }
    }

    /** Makes a profile that fits only the very same grid and meters. */
    public Profile(String detector, Subject subject, double falseAlarmPeriod, Calibration calibration) {
        this(detector, subject, falseAlarmPeriod, calibration, ProfileBasis.NONE);
    }

    /**
     * Returns a set-up with this profile's thresholds. Parameters that the set-up already has are kept.
     *
     * @param period the period wanted now; another than the profile's suits only a detector that needs no calibration
     * @throws BadInputException if the profile was made for something else
     */
    public Setup applyTo(Setup setup, DetectorFactory factory, double period) {
        return applyTo(setup, factory, period, ProfileBasis.of(setup, Map.of()), message -> {});
    }

    /**
     * Does the same, and keeps of a baseline what still applies after edits to the grid and the meters.
     *
     * @param stated describes the set-up as it is now
     * @param messages is told what was dropped, and which meters are known to be bad
     * @throws BadInputException if the profile was made for something else, or fits under half of the meters
     */
    public Setup applyTo(
            Setup setup, DetectorFactory factory, double period, ProfileBasis stated, Consumer<String> messages) {
        Subject now = Subject.of(setup);
        require(factory.name().equals(detector), "the detector " + detector + ", not " + factory.name());
        Optional<ProfileEdits> edits = calibration
                .baseline()
                .filter(learned -> !basis.meters().isEmpty())
                .map(learned -> new ProfileEdits(learned, basis, stated));
        if (edits.isEmpty()) {
            requireSameGridAndMeters(now);
        }
        Optional<Baseline> baseline =
                edits.map(found -> found.baseline(subject.gridName())).or(calibration::baseline);
        require(
                now.model() == subject.model(),
                Setting.MODEL.with(subject.model().label()));
        require(now.samples() == subject.samples(), Setting.SAMPLES.with(subject.samples()));
        require(
                now.processSigma().equals(subject.processSigma()),
                subject.processSigma().isPresent()
                        ? Setting.PROCESS_SIGMA.with(subject.processSigma().getAsDouble())
                        : "a set-up without " + Setting.PROCESS_SIGMA);
        require(
                period == falseAlarmPeriod || !factory.needsCalibration(),
                Setting.FALSE_ALARM_PERIOD.with(String.format(Locale.ROOT, "%.0f", falseAlarmPeriod)));
        Map<String, Double> parameters = new TreeMap<>(calibration.parameters());
        parameters.computeIfPresent(
                factory.threshold(),
                (name, value) -> Math.max(MIN_THRESHOLD, value + Math.log(period / falseAlarmPeriod)));
        Setup.Builder builder = setup.toBuilder()
                .falseAlarmPeriod(period)
                .parameters(parameters)
                .parameters(setup.parameters());
        baseline.ifPresent(builder::baseline);
        edits.ifPresent(found -> found.messages(calibration.worklist()).forEach(messages));
        return builder.build();
    }

    private void requireSameGridAndMeters(Subject now) {
        require(
                now.gridPrint().equals(subject.gridPrint()),
                "another grid (" + subject.gridName() + " as it was then)");
        require(
                now.meterPrint().equals(subject.meterPrint()),
                now.meters() != subject.meters()
                        ? "other meters: " + subject.meters() + " of them, not " + now.meters()
                        : now.medianSigma() != subject.medianSigma()
                                ? "other meters: their median sigma was " + (float) subject.medianSigma()
                                        + " per unit, not " + (float) now.medianSigma()
                                        + " (see " + Setting.SIGMA + " and the meter file)"
                                : "other meters: some name, site or sigma differs");
    }

    private static void require(boolean matches, String other) {
        if (!matches) {
            throw madeFor(other);
        }
    }

    static BadInputException madeFor(String other) {
        return new BadInputException("the profile was made for " + other + ". Use the same, or calibrate again.");
    }
}
