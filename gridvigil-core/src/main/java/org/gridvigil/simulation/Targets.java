package org.gridvigil.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/** The meters of an attack: named ones or a random set, each of which is hit on a given share of the steps. */
final class Targets {
    private final int[] meters;
    private final double share;

    private Targets(int[] meters, double share) {
        this.meters = meters;
        this.share = share;
    }

    /**
     * Returns the targets that the settings choose. By default each meter is hit on half of the steps, as in the paper.
     */
    static Targets anyByDefault(AttackSettings settings, Setup setup, SplittableRandom random) {
        boolean chosen = settings.has("meters") || settings.has("count");
        return new Targets(
                choose(settings, setup, setup.meters().size(), random),
                settings.between("share", chosen ? 1 : 0.5, 0, 1));
    }

    /** Returns the targets that the settings choose. By default one random meter is hit on every step. */
    static Targets oneByDefault(AttackSettings settings, Setup setup, SplittableRandom random) {
        return new Targets(choose(settings, setup, 1, random), settings.between("share", 1, 0, 1));
    }

    static Targets named(String names, AttackSettings settings, Setup setup) {
        return new Targets(
                Arrays.stream(names.split("\\+", -1))
                        .flatMapToInt(name -> find(name.strip(), settings, setup))
                        .distinct()
                        .toArray(),
                1);
    }

    private static int[] choose(AttackSettings settings, Setup setup, int defaultCount, SplittableRandom random) {
        settings.requireAtMostOne("meters", "count");
        if (settings.has("meters")) {
            return named(settings.text("meters").orElseThrow(), settings, setup).meters;
        }
        int[] all = IntStream.range(0, setup.meters().size())
                .filter(meter -> isAnalogue(setup, meter))
                .toArray();
        long count = settings.wholeNumber("count", Math.min(defaultCount, all.length), 1);
        if (count > all.length) {
            throw settings.badInput("there are only " + all.length + " meters. Lower the count.");
        }
        return count == all.length
                ? all
                : random.ints(0, all.length)
                        .distinct()
                        .limit(count)
                        .map(index -> all[index])
                        .sorted()
                        .toArray();
    }

    private static boolean isAnalogue(Setup setup, int meter) {
        Quantity quantity = setup.meters().get(meter).quantity();
        return !quantity.isSetting() && setup.model().uses(quantity);
    }

    private static boolean isPosition(Setup setup, int meter) {
        return setup.meters().get(meter).quantity().control().isPresent();
    }

    private static IntStream find(String name, AttackSettings settings, Setup setup) {
        List<Meter> all = setup.meters();
        int[] found = IntStream.range(0, all.size())
                .filter(meter -> all.get(meter).id().equalsIgnoreCase(name))
                .toArray();
        if (found.length == 0 && name.contains(":")) {
            Site site = settings.site(name, setup.grid());
            found = IntStream.range(0, all.size())
                    .filter(meter -> all.get(meter).site().equals(site))
                    .toArray();
        }
        if (found.length == 0 || !(isAnalogue(setup, found[0]) || isPosition(setup, found[0]))) {
            throw settings.badInput("no meter '" + name + "' is simulated. Name others with meters=A+B, such as "
                    + all.get(0).id() + ".");
        }
        return Arrays.stream(found);
    }

    int size() {
        return meters.length;
    }

    int meter(int index) {
        return meters[index];
    }

    /** Decides whether a meter is hit on this step. */
    boolean draw(SplittableRandom random) {
        return share == 1 || random.nextDouble() < share;
    }
}
