package org.gridvigil.simulation;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.wording.internal.Setting;

/** A set-up, how its grid moves, and what is done to it. Immutable; each {@link #start} is a run of its own. */
public final class Scenario {
    private final Setup setup;
    private final Layout layout;
    private final Function<SplittableRandom, Trajectory> trajectory;
    private final List<Attack> attacks;
    private final double turnPerRow;

    private Scenario(
            Setup setup,
            Layout layout,
            Function<SplittableRandom, Trajectory> trajectory,
            List<Attack> attacks,
            double turnPerRow) {
        this.setup = setup;
        this.layout = layout;
        this.trajectory = trajectory;
        this.attacks = List.copyOf(attacks);
        this.turnPerRow = turnPerRow;
    }

    private static Scenario clean(Setup setup, Function<SplittableRandom, Trajectory> trajectory) {
        return new Scenario(setup, new Layout(setup, Layout.Origin.REFERENCE_BUS), trajectory, List.of(), 0);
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
     * Returns this scenario with these attacks in place of its own.
     *
     * @throws BadInputException if one has a setting that does not suit the set-up
     */
    public Scenario with(List<Attack> newAttacks) {
        newAttacks.forEach(attack -> AttackCatalog.schedule(attack, setup, new SplittableRandom(0)));
        return new Scenario(setup, layout, trajectory, newAttacks, turnPerRow);
    }

    /** Returns this scenario off nominal frequency: all measured angles turn by {@code radiansPerRow} in each row. */
    public Scenario turningBy(double radiansPerRow) {
        return new Scenario(setup, layout, trajectory, attacks, radiansPerRow);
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
        SimulatedGrid simulated =
                new SimulatedGrid(setup, layout.newModel(), trajectory.apply(root.split()), root.split(), turnPerRow);
        return new Simulation(
                setup,
                simulated,
                attacks.stream()
                        .map(attack -> AttackCatalog.schedule(attack, setup, root.split()))
                        .toList());
    }
}
