package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.internal.model.Layout;

/**
 * Finds the buses at which a zero injection that used to hold has stopped holding. It asks for more than the check of
 * the first rows does. Loads must explain all that is odd around them, and do so better than as many wrong meters. If
 * they did not have to, an attack near such a bus could pass for a load.
 */
public final class LoadSearch {
    /** Standard deviations. With all doubted equations left out, a bus with a smaller injection is only a neighbour. */
    private static final double MIN_INJECTION_SCORE = 3.5;

    /** A share of the largest score. The linearisation leaves about this much of a gross error on other meters. */
    private static final double LINEARISATION_SHARE = 0.03;

    /** Standard deviations. A meter whose score changes by less with the equations has a trouble of its own. */
    private static final double UNRELATED_CHANGE = 1;

    /** The χ² by which loads must beat wrong meters or a changed network. */
    private static final double MARGIN = 4;

    /** Each costs a factorisation. So many meters, or more, are unlikely to imitate loads by chance. */
    private static final int MAX_RIVAL_METERS = 6;

    /** The network may change in so many more ways than there are loads, because it changes all day and they seldom appear. */
    private static final int MORE_CHANGES = 2;

    /** Each costs a factorisation too. If equations are still in doubt after so many, all doubted ones are left out. */
    private static final int MAX_ROUNDS = 6;

    private final Layout layout;
    private final InjectionEvidence before;

    private LoadSearch(Layout layout, InjectionEvidence before) {
        this.layout = layout;
        this.before = before;
    }

    /** Returns the equations that no longer hold. There are none if anything else explains the residuals as well. */
    public static BitSet find(Layout layout, InjectionEvidence evidence) {
        return new LoadSearch(layout, evidence).find();
    }

    private BitSet find() {
        BitSet doubted = atBusesOf(equations().filter(before::isInDoubt));
        if (doubted.isEmpty()) {
            return doubted;
        }
        InjectionEvidence widest = before.without(doubted);
        BitSet loads = atBusesOf(doubted.stream().filter(row -> widest.scoreLeftOut(row) > MIN_INJECTION_SCORE));
        InjectionEvidence after = loads.equals(doubted) ? widest : before.without(loads);
        // Neighbours that only together are checked show no injection of their own, so they are added one at a time.
        for (int round = 0; round <= MAX_ROUNDS && equations().anyMatch(after::isInDoubt); round++) {
            loads.or(atBusesOf(
                    round < MAX_ROUNDS
                            ? IntStream.of(worst(after, equations()))
                            : IntStream.concat(doubted.stream(), equations().filter(after::isInDoubt))));
            after = before.without(loads);
        }
        boolean found = explainsAll(after)
                && (after.isClean() || loads.stream().anyMatch(before::isBeyondModelErrors))
                && beatsOtherCauses(loads, after);
        return found ? loads : new BitSet();
    }

    private boolean explainsAll(InjectionEvidence after) {
        double leftOver = LINEARISATION_SHARE * before.score(worst(before, equations()));
        return meters().filter(after::isInDoubt)
                .allMatch(meter -> after.score(meter) < leftOver
                        || Math.abs(after.score(meter) - before.score(meter)) < UNRELATED_CHANGE);
    }

    private boolean beatsOtherCauses(BitSet loads, InjectionEvidence after) {
        long unknowns = Math.max(
                1,
                loads.stream()
                        .filter(row -> after.scoreLeftOut(row) > MIN_INJECTION_SCORE)
                        .count());
        if (unknowns > MAX_RIVAL_METERS) {
            return true;
        }
        double limit = after.squares() + MARGIN;
        BitSet wrong = new BitSet();
        InjectionEvidence rival = before;
        for (int count = 0; count < unknowns; count++) {
            wrong.set(worst(rival, meters()));
            rival = before.without(wrong);
        }
        return rival.squares() > limit
                && before.squares()
                                - before.gainOfNetworkChangesNear(
                                        busesOf(loads.stream()), (int) unknowns + MORE_CHANGES)
                        > limit;
    }

    private static int worst(InjectionEvidence evidence, IntStream rows) {
        return rows.boxed().max(Comparator.comparingDouble(evidence::score)).orElseThrow();
    }

    private List<Integer> busesOf(IntStream rows) {
        return rows.mapToObj(row -> layout.site(row).bus()).distinct().toList();
    }

    /** Returns all equations in use at the buses of some. */
    private BitSet atBusesOf(IntStream rows) {
        BitSet all = new BitSet();
        busesOf(rows)
                .forEach(bus -> Arrays.stream(layout.injectionsAt(bus))
                        .filter(row -> layout.isEquation(row) && before.isUsed(row))
                        .forEach(all::set));
        return all;
    }

    private IntStream equations() {
        return IntStream.range(layout.firstEquation(), layout.meters());
    }

    private IntStream meters() {
        return IntStream.range(0, layout.firstEquation());
    }
}
