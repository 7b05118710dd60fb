package org.gridvigil.internal.learning;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.detect.Defect;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.internal.learning.Parameter.Kind;
import org.gridvigil.internal.model.Controls;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.Place;
import org.gridvigil.meter.Meter;

/** Puts the gross errors that a history shows into words, the worst first. */
final class Worklist {
    /** A smaller error is corrected but not listed. The usual errors of its neighbours could add up to it. */
    private static final double MIN_STANDARD_ERRORS = 5;

    /** The least error of a gain or an impedance that is listed, as a share. A smaller one is no mistake in a file. */
    private static final double MIN_SHARE = 0.1;

    /** The least offset that is listed, in the meter's sigmas. */
    private static final double MIN_OFFSET_SIGMAS = 5;

    /** A meter is listed as noisy from this many times the σ that the others of its quantity make one expect. */
    private static final double MIN_NOISE_FACTOR = 2;

    /** The correlation from row to row up to which a residual is noise, unless most meters have more. */
    private static final double MAX_NOISE_CORRELATION = 0.7;

    /** The most other explanations that are named. */
    private static final int MAX_ALTERNATIVES = 3;

    /** A defect, and the error that it causes in the meter that it affects most, in that meter's sigmas. */
    private record Ranked(Defect defect, double sigmas) {}

    private final List<Meter> meters;
    private final Grid grid;
    private final HistoryPass pass;
    private final OperatingPoint mean;
    private final Corrections corrections;
    private final NoiseLevels noise;
    private final List<Ranked> ranked = new ArrayList<>();

    Worklist(Setup stated, HistoryPass pass, OperatingPoint mean, Corrections corrections, NoiseLevels noise) {
        meters = stated.meters();
        grid = stated.grid();
        this.pass = pass;
        this.mean = mean;
        this.corrections = corrections;
        this.noise = noise;
    }

    List<Defect> of(List<GrossErrors.Found> errors, ControlPaths paths, List<SeriesStatistics> residuals) {
        Map<Parameter, Double> effects = new HashMap<>();
        new Sensitivities(pass.layout)
                .at(mean, (meter, parameter, slope) -> effects.merge(parameter, inSigmas(meter, slope), Math::max));
        for (GrossErrors.Found error : errors) {
            Parameter parameter = error.parameter();
            if (error.standardErrors() >= MIN_STANDARD_ERRORS && parameter.kind() != Kind.LOAD) {
                switch (parameter.kind()) {
                    case GAIN -> addGain(error);
                    case OFFSET -> addOffset(error);
                    case RESISTANCE, REACTANCE, CHARGING -> addImpedance(error, effects.getOrDefault(parameter, 0.0));
                    default -> addPosition(error, paths);
                }
            }
        }
        double[] correlations =
                residuals.stream().mapToDouble(SeriesStatistics::correlation).toArray();
        double usual = SeriesStatistics.quantile(correlations, 0.5);
        // A residual that only wanders may come from a control that was not followed, and accuses no meter.
        IntStream.range(0, meters.size())
                .filter(meter ->
                        noise.isLeftOut(meter) || correlations[meter] <= Math.max(MAX_NOISE_CORRELATION, usual))
                .forEach(this::addNoise);
        return ranked.stream()
                .sorted(Comparator.comparingDouble(entry -> -entry.sigmas))
                .map(Ranked::defect)
                .toList();
    }

    private double inSigmas(int meter, double error) {
        return meter < meters.size() ? Math.abs(error) / noise.usualSigma(meter) : 0;
    }

    private void addGain(GrossErrors.Found error) {
        int meter = error.parameter().element();
        double gain = corrections.gain(meter);
        if (Math.abs(gain - 1) >= MIN_SHARE) {
            double factor = GrossErrors.rounded(1 / gain);
            double typical = SeriesStatistics.quantile(
                    pass.blocks.stream()
                            .mapToDouble(block -> Math.abs(block.readings[meter]))
                            .toArray(),
                    0.5);
            add(
                    factor == -1 ? Defect.Kind.REVERSED : Defect.Kind.SCALE,
                    meters.get(meter).id(),
                    factor,
                    "It reads " + number(gain) + " times what the other meters give",
                    inSigmas(meter, (gain - 1) * typical),
                    error);
        }
    }

    private void addOffset(GrossErrors.Found error) {
        int index = error.parameter().element();
        Meter meter = meters.get(index);
        double offset = corrections.of(error.parameter());
        if (Math.abs(offset) >= MIN_OFFSET_SIGMAS * Math.max(meter.sigma(), noise.sigma(index))) {
            add(
                    Defect.Kind.OFFSET,
                    meter.id(),
                    offset,
                    "It reads " + inUnit(meter, Math.abs(offset)) + (offset > 0 ? " more" : " less")
                            + " than the other meters give",
                    inSigmas(index, offset),
                    error);
        }
    }

    private void addImpedance(GrossErrors.Found error, double sigmasPerShare) {
        Parameter parameter = error.parameter();
        double factor = Math.exp(corrections.of(parameter));
        PiModel model = grid.branches().get(parameter.element()).model();
        double stated = switch (parameter.kind()) {
            case RESISTANCE -> model.resistance();
            case REACTANCE -> model.reactance();
            default -> model.fromShunt().susceptance() + model.toShunt().susceptance();
        };
        if (Math.abs(factor - 1) >= MIN_SHARE) {
            add(
                    Defect.Kind.valueOf(parameter.kind().name()),
                    grid.branchName(parameter.element()),
                    stated * factor,
                    "The readings fit " + number(factor) + " times the file's " + number(stated) + " per unit",
                    sigmasPerShare * Math.abs(1 - 1 / factor),
                    error);
        }
    }

    private void addPosition(GrossErrors.Found error, ControlPaths paths) {
        Place place = new Place(
                Control.Kind.valueOf(error.parameter().kind().name()),
                error.parameter().element());
        double stated = paths.stated(place);
        double fitted = paths.corrected(place, stated);
        if (paths.estimated().containsKey(place) || Math.abs(fitted - stated) < leastError(place.kind())) {
            return;
        }
        Direction direction = mean.model.direction(place.kind(), place.element(), mean.state);
        add(
                Defect.Kind.valueOf(place.kind().name()),
                placeOf(error.parameter()),
                fitted,
                "The readings fit " + position(place.kind(), fitted) + " in all rows, and the file has "
                        + position(place.kind(), stated),
                IntStream.range(0, direction.meters().length)
                        .mapToDouble(index ->
                                inSigmas(direction.meters()[index], direction.slopes()[index] * (fitted - stated)))
                        .max()
                        .orElse(0),
                error);
    }

    /** A smaller error may come from the usual errors of the branches around it. */
    private static double leastError(Control.Kind kind) {
        return switch (kind) {
            case TAP -> Controls.USUAL_TAP_STEP;
            case SHIFT -> 2 * Controls.USUAL_SHIFT_STEP;
            case SHUNT -> Double.MIN_VALUE;
        };
    }

    private String position(Control.Kind kind, double position) {
        return switch (kind) {
            case TAP -> String.format(Locale.ROOT, "a ratio of %.4f", position);
            case SHIFT -> number(Math.toDegrees(position)) + " degrees";
            case SHUNT -> number(position * grid.baseMva()) + " MVAr";
        };
    }

    private void addNoise(int index) {
        Meter meter = meters.get(index);
        double factor = noise.sigma(index) / noise.usualSigma(index);
        boolean leftOut = noise.isLeftOut(index);
        if (leftOut || (factor >= MIN_NOISE_FACTOR && noise.sigma(index) >= MIN_NOISE_FACTOR * meter.sigma())) {
            String evidence = (leftOut && pass.history.isConstant(index)
                            ? "It never changes, while the other meters give a value that moves by "
                            : "It scatters around what the other meters give by ")
                    + inUnit(meter, noise.sigma(index)) + ". Its stated sigma is " + inUnit(meter, meter.sigma()) + "."
                    + doubt(noise.twinsOf(index).stream()
                            .map(twin -> "the noise of " + meters.get(twin).id())
                            .toList());
            ranked.add(new Ranked(
                    new Defect(
                            leftOut ? Defect.Kind.UNUSABLE : Defect.Kind.NOISY,
                            meter.id(),
                            noise.sigma(index),
                            evidence,
                            ""),
                    factor));
        }
    }

    private void add(
            Defect.Kind kind, String name, double value, String finding, double sigmas, GrossErrors.Found error) {
        String evidence = String.format(
                        Locale.ROOT,
                        "%s: an error of %s sigmas, shown by %,.0f standard errors.",
                        finding,
                        number(sigmas),
                        error.standardErrors())
                + doubt(error.alternatives().stream().map(this::describe).toList());
        ranked.add(new Ranked(new Defect(kind, name, value, evidence, ""), sigmas));
    }

    private static String doubt(List<String> alternatives) {
        return alternatives.isEmpty()
                ? ""
                : " The history cannot tell this from "
                        + String.join(", or ", alternatives.subList(0, Math.min(MAX_ALTERNATIVES, alternatives.size())))
                        + ".";
    }

    private String describe(Parameter parameter) {
        if (parameter.kind() == Kind.LOAD) {
            return "a load at bus "
                    + grid.buses()
                            .get(pass.layout.site(parameter.element()).bus())
                            .id();
        }
        return "a wrong " + parameter.kind().name().toLowerCase(Locale.ROOT)
                + (parameter.kind() == Kind.SHUNT ? " at bus " : " of ") + placeOf(parameter);
    }

    private String placeOf(Parameter parameter) {
        return parameter.kind().isOfMeter()
                ? meters.get(parameter.element()).id()
                : parameter.kind() == Kind.SHUNT
                        ? grid.buses().get(parameter.element()).id()
                        : grid.branchName(parameter.element());
    }

    private static String inUnit(Meter meter, double perUnit) {
        return number(perUnit * meter.base()) + " " + meter.unit().symbol();
    }

    private static String number(double value) {
        return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
    }
}
