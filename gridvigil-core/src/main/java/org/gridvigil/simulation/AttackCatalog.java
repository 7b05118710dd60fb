package org.gridvigil.simulation;

import java.util.List;
import java.util.SplittableRandom;
import org.gridvigil.detect.Setup;
import org.jspecify.annotations.Nullable;

/** Every attack by name, with its defaults. Those of the first six are the paper's. */
final class AttackCatalog {
    private static final List<String> NAMES = List.of(
            "fdi",
            "jamming",
            "hybrid",
            "on-off",
            "small",
            "line-break",
            "dos",
            "silence",
            "correlated",
            "non-gaussian",
            "frozen",
            "replay",
            "ramp",
            "coordinated",
            "outage",
            "false-status",
            "trip",
            "load-step",
            "fault");

    /** The most rows that a replay attack records. It bounds the memory. */
    private static final int MAX_REPLAY_ROWS = 100_000;

    private final AttackSettings settings;
    private final Setup setup;
    private final SplittableRandom random;

    private AttackCatalog(Attack attack, Setup setup, SplittableRandom random) {
        this.setup = setup;
        this.random = random;
        settings = new AttackSettings(attack);
    }

    static List<String> names() {
        return NAMES;
    }

    /** Builds an attack from its settings, and refuses any setting that it does not use. */
    static ScheduledDisturbance schedule(Attack attack, Setup setup, SplittableRandom random) {
        AttackCatalog catalog = new AttackCatalog(attack, setup, random);
        AttackSettings settings = catalog.settings;
        ScheduledDisturbance schedule = new ScheduledDisturbance(
                catalog.disturbance(attack.name()),
                settings.wholeNumber("start", Attack.DEFAULT_START, 1),
                settings.wholeNumber("end", Long.MAX_VALUE, 1),
                settings.wholeNumber("on", 1, 1),
                settings.wholeNumber("off", attack.name().equals("on-off") ? 3 : 0, 0));
        settings.refuseUnknownKeys();
        if (schedule.end() < schedule.start()) {
            throw settings.badInput("it ends before its start, step " + schedule.start() + ". Set both start and end.");
        }
        return schedule;
    }

    private Disturbance disturbance(String name) {
        return switch (name) {
            case "fdi" -> injection(bias(0.02), null, random::nextGaussian);
            case "jamming" -> injection(null, variance("", 2e-4), random::nextGaussian);
            case "hybrid" -> injection(bias(0.02), variance("jam-", 2e-4), random::nextGaussian);
            case "on-off" -> injection(bias(0.01), variance("jam-", 1e-4), random::nextGaussian);
            case "small" -> injection(bias(0.005), variance("jam-", 0.5e-4), random::nextGaussian);
            case "correlated" ->
                injection(
                        null,
                        variance("", 2e-4),
                        Injection.correlated(settings.between("correlation", 0.9, 0, 1), random));
            case "non-gaussian" ->
                injection(
                        null,
                        variance("", 2e-4),
                        Injection.impulsive(settings.between("bursts", 0.05, 1e-6, 1), random));
            case "ramp" -> ramp(settings.number("rate", 0.05));
            case "line-break" ->
                new Substitution(
                        Targets.named(settings.text("meters").orElse("P:9-10"), settings, setup),
                        (simulated, meter) -> simulated.readings()[meter] - simulated.reading(meter),
                        random);
            case "dos" -> new Substitution(oneByDefault(), (simulated, meter) -> 0, random);
            case "silence" -> new Substitution(oneByDefault(), (simulated, meter) -> Double.NaN, random);
            case "frozen" -> Substitution.replaying(oneByDefault(), 1, random);
            case "replay" ->
                Substitution.replaying(
                        oneByDefault(),
                        (int) Math.min(MAX_REPLAY_ROWS, settings.wholeNumber("length", 50, 1) * setup.samples()),
                        random);
            case "coordinated" ->
                new CoordinatedInjection(
                        GridEvents.chooseBus(settings, setup.grid(), bus -> true, "is the reference", random),
                        settings.number("angle", 0.1),
                        settings.wholeNumber("over", 1, 1),
                        setup.meters().size());
            case "outage" -> GridEvents.outage(settings, setup, random);
            case "false-status" -> GridEvents.falseStatus(settings, setup, random);
            case "trip" -> GridEvents.trip(settings, setup, random);
            case "load-step" -> GridEvents.loadStep(settings);
            case "fault" -> GridEvents.fault(settings, setup, random);
            default -> throw new IllegalArgumentException(name);
        };
    }

    private Targets oneByDefault() {
        return Targets.oneByDefault(settings, setup, random);
    }

    private Disturbance injection(
            Injection.@Nullable Size bias, Injection.@Nullable Size variance, Injection.Noise noise) {
        return new Injection(Targets.anyByDefault(settings, setup, random), bias, variance, noise, random);
    }

    private Disturbance ramp(double sigmasPerStep) {
        return new Injection(
                oneByDefault(),
                (meter, age) -> sigmasPerStep * sigma(meter) * (age + 1),
                null,
                random::nextGaussian,
                random);
    }

    private Injection.Size bias(double defaultMax) {
        settings.requireAtMostOne("max", "bias", "sigmas");
        if (settings.has("bias")) {
            double constant = settings.number("bias", 0);
            return (meter, age) -> constant;
        }
        if (settings.has("sigmas")) {
            double sigmas = settings.number("sigmas", 0);
            boolean named = settings.has("meters");
            int[] signs = random.ints(setup.meters().size(), 0, 2)
                    .map(bit -> named ? 1 : 2 * bit - 1)
                    .toArray();
            return (meter, age) -> signs[meter] * sigmas * sigma(meter);
        }
        double max = settings.nonNegative("max", defaultMax);
        return (meter, age) -> max * (2 * random.nextDouble() - 1);
    }

    private Injection.Size variance(String prefix, double defaultMin) {
        settings.requireAtMostOne(prefix + "min", prefix + "variance", prefix + "sigmas");
        settings.requireAtMostOne(prefix + "max", prefix + "variance", prefix + "sigmas");
        if (settings.has(prefix + "variance")) {
            double constant = settings.nonNegative(prefix + "variance", 0);
            return (meter, age) -> constant;
        }
        if (settings.has(prefix + "sigmas")) {
            double sigmas = settings.nonNegative(prefix + "sigmas", 0);
            return (meter, age) -> Math.pow(sigmas * sigma(meter), 2);
        }
        double min = settings.nonNegative(prefix + "min", settings.nonNegative(prefix + "max", 2 * defaultMin) / 2);
        double max = settings.nonNegative(prefix + "max", 2 * min);
        if (max < min) {
            throw settings.badInput(prefix + "max is below " + prefix + "min. Swap them.");
        }
        return (meter, age) -> min + (max - min) * random.nextDouble();
    }

    private double sigma(int meter) {
        return setup.meters().get(meter).sigma();
    }
}
