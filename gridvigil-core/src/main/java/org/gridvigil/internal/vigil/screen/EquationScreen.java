package org.gridvigil.internal.vigil.screen;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.ZeroInjectionCheck;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.meter.Site;
import org.jspecify.annotations.Nullable;

/** Keeps the zero injections that do not hold out of the frames. To later stages, such a one has no reading. */
public final class EquationScreen {
    private final Setup setup;
    private final int first;
    private final BitSet dropped = new BitSet();
    private final List<String> contradictedBuses = new ArrayList<>();
    private boolean checking;

    /** It is as large as the detector's own fit, so it exists only during the first rows. */
    private @Nullable ZeroInjectionCheck check;

    EquationScreen(Setup setup) {
        this.setup = setup;
        first = Equations.metersAmong(setup.meters());
        checking = first < setup.meters().size();
    }

    void beginInterval() {
        contradictedBuses.clear();
    }

    /** Takes a corrected row, and blanks the equations that are dropped. */
    void apply(double[] row) {
        for (int equation = dropped.nextSetBit(0); equation >= 0; equation = dropped.nextSetBit(equation + 1)) {
            row[equation] = Double.NaN;
        }
        if (checking) {
            BitSet found = check().add(row);
            dropped.or(found);
            found.stream()
                    .mapToObj(equation ->
                            setup.grid().buses().get(site(equation).bus()).id())
                    .distinct()
                    .forEach(contradictedBuses::add);
            checking = !check().isDone() && first + dropped.cardinality() < row.length;
            check = checking ? check : null;
        }
    }

    private ZeroInjectionCheck check() {
        check = check == null ? new ZeroInjectionCheck(setup) : check;
        return check;
    }

    private Site site(int equation) {
        return setup.meters().get(equation).site();
    }

    /** Drops some equations, from the next row on. */
    public void drop(Predicate<Site> which) {
        IntStream.range(first, setup.meters().size())
                .filter(equation -> which.test(site(equation)))
                .forEach(dropped::set);
    }

    /** Returns the ids of the buses whose equations the opening check dropped in this interval. */
    public List<String> contradictedBuses() {
        return contradictedBuses;
    }

    void archive(Archive archive) {
        archive.section("equations", 1, version -> {
            archive.keep(dropped);
            checking = archive.keep(checking);
            if (checking) {
                check().archive(archive);
            }
        });
    }
}
