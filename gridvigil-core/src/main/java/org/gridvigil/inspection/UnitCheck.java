package org.gridvigil.inspection;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.units.Interpretation;
import org.gridvigil.internal.units.UnitSearch;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Telemetry;

/** Gathers a recording's first rows, and says which columns seem to have a wrong unit or sign. Not thread-safe. */
public final class UnitCheck {
    /** The rows that are checked. Several show that a mistake is steady, and each costs a fit. */
    private static final int SAMPLE_ROWS = 5;

    /**
     * The rows that are checked on a large grid, where a fit takes much time and memory. Two can confirm each other.
     */
    private static final int LARGE_GRID_SAMPLE_ROWS = 2;

    /** A grid with more meters than this is large. */
    private static final int LARGE_GRID_METERS = 10_000;

    /** The most rows that are kept, counting empty ones, so that the check ends on a feed with no readings. */
    private static final int MAX_ROWS = 50;

    private final Setup setup;
    private final List<double[]> rows = new ArrayList<>();
    private int withReadings;

    /** Starts with no rows. */
    public UnitCheck(Setup setup) {
        this.setup = setup;
    }

    /** Copies a row of readings, in the form that a monitor takes. Does nothing once there are enough rows. */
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
        return withReadings == (setup.meters().size() > LARGE_GRID_METERS ? LARGE_GRID_SAMPLE_ROWS : SAMPLE_ROWS)
                || rows.size() == MAX_ROWS;
    }

    /** Fits the rows gathered so far, and returns a hint for each mistake that all of them show. */
    public List<UnitHint> hints() {
        UnitSearch search = new UnitSearch(setup, rows);
        Map<List<Object>, List<UnitSearch.Misreading>> alike = new LinkedHashMap<>();
        for (UnitSearch.Misreading found : search.find()) {
            Meter meter = setup.meters().get(found.meter());
            // A reversed flow and a reversed injection have different causes.
            boolean reversedFlow =
                    found.interpretation().scale() < 0 && meter.site().onBranch();
            alike.computeIfAbsent(
                            List.of(
                                    meter.quantity(),
                                    meter.unit(),
                                    found.interpretation(),
                                    reversedFlow,
                                    found.alternatives()),
                            key -> new ArrayList<>())
                    .add(found);
        }
        List<UnitHint> hints =
                new ArrayList<>(alike.values().stream().map(this::hint).toList());
        List<Meter> withoutBase = meters(search.voltagesWithoutBase());
        if (!withoutBase.isEmpty()) {
            hints.add(new UnitHint(UnitHint.Cause.NO_BASE_VOLTAGE, withoutBase, withoutBase, 1, List.of()));
        }
        return List.copyOf(hints);
    }

    private UnitHint hint(List<UnitSearch.Misreading> alike) {
        Interpretation interpretation = alike.get(0).interpretation();
        return new UnitHint(
                interpretation.halfTurn() ? UnitHint.Cause.HALF_TURN : UnitHint.Cause.UNIT_OR_SIGN,
                meters(alike.stream().map(UnitSearch.Misreading::meter).toList()),
                alike.stream().map(this::likely).toList(),
                interpretation.scale(),
                meters(alike.get(0).alternatives()));
    }

    private Meter likely(UnitSearch.Misreading found) {
        Meter meter = setup.meters().get(found.meter());
        Interpretation interpretation = found.interpretation();
        double base = interpretation.unit() == meter.unit()
                ? meter.base()
                : interpretation.unit().base(meter.site(), setup.grid());
        // The band was stated in the numbers of the column, and those are now read another way.
        Telemetry stated = meter.telemetry();
        double deadband = stated.deadband() * Math.abs(interpretation.scale()) * meter.base() / base;
        return new Meter(
                meter.id(),
                meter.site(),
                interpretation.unit(),
                base,
                found.sigma(),
                new Telemetry(stated.device(), deadband, stated.accuracy()));
    }

    private List<Meter> meters(List<Integer> positions) {
        return positions.stream().map(setup.meters()::get).toList();
    }
}
