package org.gridvigil.simulation;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.simulation.internal.FieldInstruments;
import org.gridvigil.simulation.internal.IdealInstruments;
import org.gridvigil.simulation.internal.LoadCurve;
import org.gridvigil.simulation.internal.OperatedGrid;
import org.gridvigil.simulation.internal.Plant;
import org.gridvigil.simulation.internal.Trajectory;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/** A set-up, how its grid moves, and what is done to it. Immutable; each {@link #start} is a run of its own. */
public final class Scenario {
    /** Starts the grid and its meters for one run. */
    @FunctionalInterface
    private interface Source {
        SimulatedGrid start(long seed, SplittableRandom motion, SplittableRandom noise, double turnPerRow);
    }

    /** The plant and the load of a scenario in a field. */
    private record Operation(Plant plant, LoadCurve curve) {}

    private final Setup setup;
    private final Source source;
    private final @Nullable Operation operation;
    private final List<Attack> attacks;
    private final double turnPerRow;

    private Scenario(
            Setup setup, Source source, @Nullable Operation operation, List<Attack> attacks, double turnPerRow) {
        this.setup = setup;
        this.source = source;
        this.operation = operation;
        this.attacks = List.copyOf(attacks);
        this.turnPerRow = turnPerRow;
    }

    private static Scenario clean(Setup setup, Function<SplittableRandom, Trajectory> trajectory) {
        Layout layout = new Layout(setup, Layout.Origin.REFERENCE_BUS);
        Source source = (seed, motion, noise, turn) -> new SimulatedGrid(
                setup, layout, trajectory.apply(motion), new IdealInstruments(setup, layout.newModel(), noise), turn);
        return new Scenario(setup, source, null, List.of(), 0);
    }

    private static Scenario operated(Setup setup, Operation operation, long firstScan) {
        Layout layout = new Layout(setup, Layout.Origin.REFERENCE_BUS);
        Source source = (seed, motion, noise, turn) -> {
            OperatedGrid grid = new OperatedGrid(operation.plant(), setup, operation.curve(), seed, firstScan);
            return new SimulatedGrid(setup, layout, grid, new FieldInstruments(operation.plant(), setup, grid), turn);
        };
        return new Scenario(setup, source, operation, List.of(), 0);
    }

    /** Returns the random walk if the set-up has a process sigma, and else a synthetic moving load. */
    public static Scenario of(Setup setup) {
        return setup.processSigma().isPresent() ? randomWalk(setup) : movingLoad(setup, LoadShape.synthetic());
    }

    /** Returns the paper's motion: each angle takes a Gaussian step once an interval, from a DC optimal power flow. */
    public static Scenario randomWalk(Setup setup) {
        if (setup.processSigma().isEmpty()) {
            throw new BadInputException("a random walk needs " + Setting.PROCESS_SIGMA
                    + ", the size of its steps. Give it, or simulate a moving load.");
        }
        double[] start = RandomWalk.startOf(setup);
        Islands islands = new Islands(setup.grid(), setup.grid()::isLive);
        return clean(setup, random -> new RandomWalk(setup, start, islands, random));
    }

    /** Returns a grid whose load follows a shape, with a power flow for every row. */
    public static Scenario movingLoad(Setup setup, LoadShape shape) {
        return clean(setup, random -> new MovingLoad(setup.grid(), setup.model(), shape, random));
    }

    /**
     * Returns a grid that is operated, with the effects of a field. {@link Field#meters} gives it meters.
     *
     * @throws BadInputException if the grid cannot carry the load of its own file
     */
    public static Scenario operated(Setup setup, LoadShape shape, Field field) {
        return operated(setup, new Operation(new Plant(field, setup), shape.curve()), 0);
    }

    /**
     * Returns the steps before this operated scenario, with no attack. The plant is the same, and a run with the same seed
     * leads up to this scenario's first step. After {@link FieldEffect#MODEL_UPDATE}, its set-up is the earlier one.
     *
     * @throws IllegalStateException if the scenario is not {@link #operated(Setup, LoadShape, Field) operated}
     */
    public Scenario history(int steps) {
        if (operation == null) {
            throw new IllegalStateException("only an operated scenario has a history");
        }
        if (steps < 1) {
            throw new IllegalArgumentException("steps must be positive: " + steps);
        }
        return operated(operation.plant().earlierSetup(), operation, -(long) steps * setup.samples())
                .turningBy(turnPerRow);
    }

    /** Returns the conditions of an operated scenario. */
    public Optional<Field> field() {
        return Optional.ofNullable(operation).map(present -> present.plant().field());
    }

    /**
     * Returns this scenario with these attacks in place of its own.
     *
     * @throws BadInputException if one has a setting that does not suit the set-up
     */
    public Scenario with(List<Attack> newAttacks) {
        newAttacks.forEach(attack -> AttackCatalog.schedule(attack, setup, new SplittableRandom(0)));
        return new Scenario(setup, source, operation, newAttacks, turnPerRow);
    }

    /** Returns this scenario off nominal frequency: all measured angles turn by {@code radiansPerRow} in each row. */
    public Scenario turningBy(double radiansPerRow) {
        return new Scenario(setup, source, operation, attacks, radiansPerRow);
    }

    /** Returns the grid and the meters that are simulated. */
    public Setup setup() {
        return setup;
    }

    /** Returns what is done to them. */
    public List<Attack> attacks() {
        return attacks;
    }

    /** Starts a run. Motion, noise and each attack have random streams of their own, so none disturbs another. */
    public Simulation start(long seed) {
        SplittableRandom root = new SplittableRandom(seed);
        SimulatedGrid simulated = source.start(seed, root.split(), root.split(), turnPerRow);
        return new Simulation(
                setup,
                simulated,
                attacks.stream()
                        .map(attack -> AttackCatalog.schedule(attack, setup, root.split()))
                        .toList());
    }
}
