package org.gridvigil.inspection;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.units.Interpretation;
import org.gridvigil.internal.units.UnitSearch;
import org.gridvigil.meter.Meter;

/** Gathers a recording's first rows, and says which columns seem to have a wrong unit or sign. Not thread-safe. */
public final class UnitCheck {
    private static final int ROWS = 5;
    /** Each row costs a fit and keeps its factors, so a large grid makes do with the fewest that can confirm each other. */
    private static final int ROWS_IF_LARGE = 2;

    private static final int LARGE = 10_000;
    /** Rows without a reading do not count, up to this many in all. */
    private static final int MAX_ROWS = 50;

    private final Setup setup;
    private final List<double[]> rows = new ArrayList<>();
    private int withReadings;

    /** Starts with no rows. */
    public UnitCheck(Setup setup) {
        this.setup = setup;
    }

    /** Copies a row, as a monitor takes it, unless there are enough. */
    public void add(double[] readings) {
        if (readings.length != setup.meters().size()) {
            throw new IllegalArgumentException(
                    "expected " + setup.meters().size() + " readings, not " + readings.length);
        }
        if (!hasEnough()) {
            rows.add(readings.clone());
            for (double reading : readings) {
                if (Double.isFinite(reading)) {
                    withReadings++;
                    break;
                }
            }
        }
    }

    /** Returns whether further rows would be ignored. */
    public boolean hasEnough() {
        return withReadings == (setup.meters().size() > LARGE ? ROWS_IF_LARGE : ROWS) || rows.size() == MAX_ROWS;
    }

    /** Fits the rows gathered so far, and returns a hint for each mistake that all of them show. */
    public List<UnitHint> hints() {
        UnitSearch misreadings = new UnitSearch(setup, rows);
        Map<List<Object>, List<UnitSearch.Found>> alike = new LinkedHashMap<>();
        for (UnitSearch.Found found : misreadings.find()) {
            Meter meter = setup.meters().get(found.meter());
            // A reversed flow and a reversed injection have different causes.
            boolean reversedFlow = found.meaning().scale() < 0 && meter.site().onBranch();
            alike.computeIfAbsent(
                            List.of(meter.quantity(), meter.unit(), found.meaning(), reversedFlow, found.rivals()),
                            key -> new ArrayList<>())
                    .add(found);
        }
        List<UnitHint> hints =
                new ArrayList<>(alike.values().stream().map(this::hint).toList());
        List<Meter> withoutBase = meters(misreadings.withoutBase());
        if (!withoutBase.isEmpty()) {
            hints.add(new UnitHint(UnitHint.Cause.NO_BASE_VOLTAGE, withoutBase, withoutBase, 1, List.of()));
        }
        return List.copyOf(hints);
    }

    private UnitHint hint(List<UnitSearch.Found> alike) {
        Interpretation meaning = alike.get(0).meaning();
        return new UnitHint(
                meaning.halfTurn() ? UnitHint.Cause.HALF_TURN : UnitHint.Cause.UNIT_OR_SIGN,
                meters(alike.stream().map(UnitSearch.Found::meter).toList()),
                alike.stream().map(this::likely).toList(),
                meaning.scale(),
                meters(alike.get(0).rivals()));
    }

    private Meter likely(UnitSearch.Found found) {
        Meter meter = setup.meters().get(found.meter());
        Interpretation meaning = found.meaning();
        double base =
                meaning.unit() == meter.unit() ? meter.base() : meaning.unit().base(meter.site(), setup.grid());
        return new Meter(meter.id(), meter.site(), meaning.unit(), base, found.sigma());
    }

    private List<Meter> meters(List<Integer> positions) {
        return positions.stream().map(setup.meters()::get).toList();
    }
}
