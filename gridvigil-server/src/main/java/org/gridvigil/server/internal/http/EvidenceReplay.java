package org.gridvigil.server.internal.http;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.monitor.Step;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.store.StoredStep;

/**
 * Turns stored readings back into the steps from which a report is made. It stands in for the detector, and gives the
 * statistics and the recovered values that were stored at the time.
 */
final class EvidenceReplay implements Diagnoser {
    private final Setup setup;
    private final int[] columnOfMeter;
    private final Interval interval;
    private List<Statistic> tests = List.of();
    private OptionalDouble watchedShare = OptionalDouble.empty();
    private final double[] recovered;

    EvidenceReplay(Setup setup, List<EvidenceStore.Column> columns) {
        this.setup = setup;
        Map<List<String>, Integer> positions = IntStream.range(0, columns.size())
                .boxed()
                .collect(Collectors.toMap(
                        column -> List.of(
                                columns.get(column).id(), columns.get(column).unit()),
                        column -> column));
        columnOfMeter = setup.meters().stream()
                .mapToInt(meter ->
                        positions.getOrDefault(List.of(meter.id(), meter.unit().symbol()), -1))
                .toArray();
        interval = new Interval(setup);
        recovered = new double[columnOfMeter.length];
    }

    Step step(StoredStep storedStep) {
        double[] row = new double[columnOfMeter.length];
        Arrays.setAll(row, meter -> perUnit(meter, storedStep::lastReading));
        Arrays.setAll(recovered, meter -> perUnit(meter, storedStep.recovered()::get));
        interval.clear();
        interval.add(row);
        tests = storedStep.tests();
        watchedShare = storedStep.watchedShare();
        return new Step(storedStep.step(), storedStep.time(), interval, this);
    }

    private double perUnit(int meter, IntToDoubleFunction stored) {
        return columnOfMeter[meter] < 0
                ? Double.NaN
                : stored.applyAsDouble(columnOfMeter[meter])
                        / setup.meters().get(meter).base();
    }

    @Override
    public boolean update(Interval next) {
        throw new UnsupportedOperationException("a replay judges nothing");
    }

    @Override
    public List<Statistic> statistics() {
        return tests;
    }

    /** The report takes its findings from the stored events. */
    @Override
    public List<Finding> findings() {
        return List.of();
    }

    @Override
    public OptionalDouble watchedShare() {
        return watchedShare;
    }

    /** The store has the recovered reading of each meter, but not the voltages of the buses. */
    @Override
    public Optional<Estimate> estimate() {
        return Optional.of(new Estimate() {
            @Override
            public double angle(int bus) {
                return Double.NaN;
            }

            @Override
            public double magnitude(int bus) {
                return Double.NaN;
            }

            @Override
            public double reading(int meter) {
                return recovered[meter];
            }
        });
    }
}
