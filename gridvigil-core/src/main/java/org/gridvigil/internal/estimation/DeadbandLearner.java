package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/**
 * Finds the meters that hold their values, and how wide their deadbands are. Such a meter sends a new value only when it
 * differs from the last by the band, so its changes show the band. A band that is stated, or that a history showed, is
 * taken as it is. Not thread-safe.
 */
public final class DeadbandLearner {
    /** Rows over which the share of repeats is a mean. A deadband seldom holds a value for longer. */
    private static final int MEMORY = 64;

    /** A share of repeats, from which a meter holds its values. A meter that rounds to its own sigma stays below it. */
    private static final double HOLDING_SHARE = 0.35;

    /** The share below which it no longer does. It is far lower, because a moving load ends many holds. */
    private static final double MOVING_SHARE = 0.05;

    /** Holds that a meter must have ended, unless many others hold too. A single long one is a frozen meter. */
    private static final int MIN_HOLDS = 4;

    /** The share of all meters that must repeat for that. Frozen meters are fewer, or are whole devices that are stale. */
    private static final double MANY_METERS = 0.25;

    /** The quantile of the changes that is followed. It is above the median, because polls add small changes. */
    private static final double QUANTILE = 0.7;

    /** Sigmas by which that quantile lies above the band, because the reading that ends a hold overshoots it. */
    private static final double OVERSHOOT = 0.75;

    /** Sigmas. It is a usual band. It also covers a meter that is scanned slowly, whose repeats are not new samples. */
    private static final double USUAL_BAND = 2.5;

    /** Sigmas. A wider band must be stated, so that false data cannot teach the detector to ignore its meter. */
    private static final double MAX_BAND = 12;

    /** The least and the largest share by which one change moves the quantile. One switching must not widen a band much. */
    private static final double MIN_RATE = 0.03;

    private static final double MAX_RATE = 0.1;

    /** A share of changes in one row, from which it is a poll of all meters. Those changes say nothing of the bands. */
    private static final double POLL_SHARE = 0.9;

    /** Sigmas. Bands are rounded to this, because each new weight costs a factorisation. */
    private static final double BAND_RESOLUTION = 0.25;

    private final List<Meter> meters;
    private final List<Quantity> quantities;
    private final boolean[] modelled;
    private final double[] known;
    private final double[] bands;
    private final double[] last;
    private final double[] repeatShares;
    private final int[] holdLengths;
    private final int[] holds;
    private final BitSet holding = new BitSet();

    /** The quantile of each meter's changes after a hold, in sigmas; and the same for all meters of each quantity. */
    private final double[] changes;

    private final double[] pooledChanges;
    private final int[] pooledHolds;
    private double repeatShareOfAll;
    private int rows;

    /** Takes the set-up with its baseline's corrections. */
    public DeadbandLearner(Setup setup) {
        meters = setup.meters();
        Map<String, Double> learned =
                setup.baseline().map(baseline -> baseline.routine().deadbands()).orElse(Map.of());
        modelled = new boolean[meters.size()];
        known = new double[modelled.length];
        for (int meter = 0; meter < modelled.length; meter++) {
            modelled[meter] = Layout.isModelled(setup, meter) && !Equations.isEquation(meters.get(meter));
            double stated = meters.get(meter).telemetry().deadband();
            known[meter] = !modelled[meter]
                    ? 0
                    : stated > 0
                            ? stated
                            : learned.getOrDefault(meters.get(meter).id(), 0.0);
            holding.set(meter, known[meter] > 0);
        }
        bands = known.clone();
        last = new double[modelled.length];
        Arrays.fill(last, Double.NaN);
        repeatShares = new double[modelled.length];
        holdLengths = new int[modelled.length];
        holds = new int[modelled.length];
        changes = new double[modelled.length];
        quantities = meters.stream().map(Meter::quantity).distinct().toList();
        pooledChanges = new double[quantities.size()];
        Arrays.fill(pooledChanges, USUAL_BAND + OVERSHOOT);
        pooledHolds = new int[pooledChanges.length];
    }

    // A held value is within ±d of a fresh one, and an even spread over that interval has the variance d²/3.
    /** Returns the variance that a deadband and a stated accuracy add to a reading's own noise. */
    public static double addedVariance(double band, double accuracy, double reading) {
        return band * band / 3 + (accuracy == 0 ? 0 : accuracy * accuracy * reading * reading);
    }

    /** Takes the next row. A reading of exactly zero is no repeat, because an idle feeder reads that. */
    public void add(double[] row) {
        int repeats = 0;
        int changed = 0;
        for (int meter = 0; meter < last.length; meter++) {
            repeats += row[meter] == last[meter] && row[meter] != 0 && modelled[meter] ? 1 : 0;
            changed += Math.abs(row[meter] - last[meter]) > 0 && modelled[meter] ? 1 : 0;
        }
        rows = Math.min(MEMORY, rows + (repeats + changed > 0 ? 1 : 0));
        if (repeats == 0 && repeatShareOfAll == 0) {
            System.arraycopy(row, 0, last, 0, last.length);
            return;
        }
        double rate = 1.0 / rows;
        repeatShareOfAll += rate * ((double) repeats / Math.max(1, repeats + changed) - repeatShareOfAll);
        boolean poll = repeatShareOfAll > MANY_METERS && changed > POLL_SHARE * (repeats + changed);
        // Two readings differ by more than b sigmas with a probability near exp(−(b + 1)²/4). So a feed in which few
        // holds
        // end has wide bands, and that shows long before its changes do.
        double changeShare = 1 - repeatShareOfAll + 1.0 / rows / Math.max(1, repeats + changed);
        double leastBand = Math.max(USUAL_BAND, Math.sqrt(Math.max(0, -4 * Math.log(changeShare))) - 1);
        boolean anyRepeating = false;
        for (int meter = 0; meter < last.length; meter++) {
            if (modelled[meter] && !Double.isNaN(row[meter])) {
                follow(meter, row[meter], rate, poll, leastBand);
            }
            anyRepeating |= holdLengths[meter] > 0 || repeatShares[meter] > MOVING_SHARE;
        }
        if (!anyRepeating) {
            // A repeat by chance must not keep the later rows off the fast path.
            repeatShareOfAll = 0;
        }
    }

    private void follow(int meter, double reading, double rate, boolean poll, double leastBand) {
        boolean repeat = reading == last[meter] && reading != 0;
        int quantity = quantities.indexOf(meters.get(meter).quantity());
        double sigma = meters.get(meter).sigma();
        if (!repeat && holdLengths[meter] > 0 && !poll) {
            double change = Math.abs(reading - last[meter]) / sigma;
            changes[meter] =
                    towards(holds[meter] == 0 ? pooledChanges[quantity] : changes[meter], change, holds[meter]);
            pooledChanges[quantity] = towards(pooledChanges[quantity], change, pooledHolds[quantity]);
            holds[meter] = Math.min(MEMORY, holds[meter] + 1);
            pooledHolds[quantity] = Math.min(MEMORY, pooledHolds[quantity] + 1);
        }
        holdLengths[meter] = repeat ? Math.min(holdLengths[meter], Integer.MAX_VALUE - 1) + 1 : 0;
        repeatShares[meter] += rate * ((repeat ? 1 : 0) - repeatShares[meter]);
        last[meter] = reading;
        if (known[meter] == 0) {
            boolean plain = repeatShares[meter] > HOLDING_SHARE
                    && (holds[meter] >= MIN_HOLDS || repeatShareOfAll > MANY_METERS);
            holding.set(meter, plain || (holding.get(meter) && repeatShares[meter] > MOVING_SHARE));
            double change =
                    holds[meter] < MIN_HOLDS ? Math.max(changes[meter], pooledChanges[quantity]) : changes[meter];
            double band = Math.max(leastBand, Math.min(MAX_BAND, change - OVERSHOOT));
            bands[meter] = holding.get(meter) ? sigma * BAND_RESOLUTION * Math.rint(band / BAND_RESOLUTION) : 0;
        }
    }

    /** Moves a running quantile by one sample. It is at rest where that share of the samples lies below it. */
    private static double towards(double quantile, double sample, int samplesBefore) {
        double rate = Math.max(MIN_RATE, 1 / (samplesBefore + 1 / MAX_RATE));
        double moved = quantile * (1 + rate * (sample > quantile ? QUANTILE : QUANTILE - 1));
        return Math.max(USUAL_BAND, Math.min(MAX_BAND + OVERSHOOT, moved));
    }

    /** Returns a meter's band, per unit, or 0 if it does not hold its values. */
    public double band(int meter) {
        return bands[meter];
    }

    /** Returns whether any meter holds its values. */
    public boolean anyHolding() {
        return !holding.isEmpty();
    }

    /** Returns how many of a meter's latest readings repeat the one before. */
    public int holdLength(int meter) {
        return holdLengths[meter];
    }

    /** Saves or restores what has been learned. */
    public void archive(Archive archive) {
        archive.section("deadbands", 1, version -> {
            Stream.of(bands, last, repeatShares, changes, pooledChanges).forEach(archive::keep);
            Stream.of(holdLengths, holds, pooledHolds).forEach(archive::keep);
            archive.keep(holding);
            repeatShareOfAll = archive.keep(repeatShareOfAll);
            rows = archive.keep(rows);
        });
    }
}
