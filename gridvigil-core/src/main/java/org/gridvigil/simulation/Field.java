package org.gridvigil.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.simulation.internal.FieldMetering;

/**
 * The conditions under which a simulated grid is operated. A row is then a scan, and there is one a minute.
 *
 * @param seed decides all that lasts from day to day, such as the meters' places, their gains and the errors of the
 *     impedances. The seed of a run decides the load, the noise and the events.
 * @param deadbandSigmas the deadband of a meter that states none, as a multiple of its sigma
 */
public record Field(Set<FieldEffect> effects, long seed, double deadbandSigmas) {
    /** The deadband unless another is given. About nine readings in ten are then repeats. */
    public static final double DEFAULT_DEADBAND_SIGMAS = 2.5;

    /** The time between two scans. */
    public static final int SCAN_SECONDS = 60;

    /** The scans of one daily load cycle. */
    public static final int SCANS_PER_DAY = 1440;

    /** Copies the set, and refuses a deadband that is not positive. */
    public Field {
        if (!(deadbandSigmas > 0) || Double.isInfinite(deadbandSigmas)) {
            throw new BadInputException(
                    "the deadband is " + deadbandSigmas + " sigma. Give a positive number, such as 2.5.");
        }
        effects = Set.copyOf(effects);
    }

    /** Returns a field with every effect. */
    public static Field all(long seed) {
        return of(seed, FieldEffect.values());
    }

    /** Returns a field with only these effects. */
    public static Field of(long seed, FieldEffect... effects) {
        return new Field(Set.copyOf(Arrays.asList(effects)), seed, DEFAULT_DEADBAND_SIGMAS);
    }

    /** Returns whether an effect is on. */
    public boolean has(FieldEffect effect) {
        return effects.contains(effect);
    }

    /**
     * Returns SCADA meters for a grid that comes without any, with a status on every branch. All read per unit.
     *
     * @param sigma the noise of a small power or current, per unit; 0.01 is usual
     */
    public List<Meter> meters(Grid grid, ModelKind model, double sigma) {
        return FieldMetering.of(this, grid, model, sigma);
    }
}
