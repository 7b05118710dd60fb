package org.gridvigil.simulation.internal;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridvigil.simulation.FieldEffect;

/**
 * Random numbers that are looked up by name and time, and not drawn in turn. So no effect or meter disturbs another's
 * numbers, and a history can be simulated apart from the day that it leads up to.
 */
record Draws(long seed) {
    Draws of(FieldEffect effect) {
        return of(effect.label());
    }

    Draws of(String name) {
        Draws draws = this;
        for (int index = 0; index < name.length(); index++) {
            draws = draws.at(name.charAt(index));
        }
        return draws;
    }

    Draws at(long index) {
        return new Draws(new SplittableRandom(random().nextLong() + index).nextLong());
    }

    /** Returns a new generator, which gives the same numbers each time. */
    SplittableRandom random() {
        return new SplittableRandom(seed);
    }

    double uniform() {
        return random().nextDouble();
    }

    double gaussian() {
        return random().nextGaussian();
    }

    /** Returns a number of either sign, with a size between two limits. */
    double signed(double min, double max) {
        SplittableRandom random = random();
        return (random.nextBoolean() ? 1 : -1) * (min + (max - min) * random.nextDouble());
    }

    /** Returns a slow drift: straight lines between standard Gaussian values that are {@code period} scans apart. */
    double drift(long scan, int period) {
        long shifted = scan + random().nextInt(period);
        long knot = Math.floorDiv(shifted, period);
        double share = (double) Math.floorMod(shifted, period) / period;
        return (1 - share) * at(knot).gaussian() + share * at(knot + 1).gaussian();
    }

    /** Returns the numbers from 0 to {@code count} − 1 in a random order. */
    IntStream shuffled(int count) {
        return count == 0
                ? IntStream.empty()
                : random().ints(0, count).distinct().limit(count);
    }
}
