package org.gridvigil.simulation.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.FieldEvent;
import org.jspecify.annotations.Nullable;

/** The meters of an operated grid and the devices that send their values, in one run. Not thread-safe. */
public final class FieldInstruments implements Instruments {
    /** Scans between two polls of all values. */
    private static final int POLL_PERIOD = 60;

    /** One device goes stale, and one goes silent, in six hours. */
    private static final int FAILURE_PERIOD = 360;

    private static final int FAILURE_LENGTH = 30;

    /** A device with fewer analogue meters is not chosen to fail, if there is a larger one. It would look like a meter. */
    private static final int MIN_DEVICE_METERS = 3;

    /** The chance of a spike somewhere in a scan: about seven in half a day. */
    private static final double SPIKE_CHANCE = 0.01;

    private static final double MIN_SPIKE_SIGMAS = 20;
    private static final double MAX_SPIKE_SIGMAS = 50;

    private final Plant plant;
    private final OperatedGrid grid;
    private final List<Meter> meters;
    private final List<String> deviceOfMeter;
    private final @Nullable Transducer[] transducers;
    private final List<Meter> analogue;
    private final List<String> devices;
    private final List<FieldEvent> events = new ArrayList<>();
    private double @Nullable [] previous;

    public FieldInstruments(Plant plant, Setup setup, OperatedGrid grid) {
        this.plant = plant;
        this.grid = grid;
        meters = setup.meters();
        deviceOfMeter = meters.stream().map(meter -> meter.device(setup.grid())).toList();
        double[] usual =
                plant.check().baseReadings(meters.stream().map(Meter::site).toList());
        transducers = new Transducer[meters.size()];
        for (int meter = 0; meter < transducers.length; meter++) {
            if (Layout.isModelled(setup, meter)) {
                transducers[meter] = new Transducer(meters.get(meter), usual[meter], plant, grid.run());
            }
        }
        Setup today = plant.setup();
        analogue = IntStream.range(0, today.meters().size())
                .filter(meter -> Layout.isModelled(today, meter))
                .mapToObj(today.meters()::get)
                .toList();
        Map<String, Long> sizes = analogue.stream()
                .collect(Collectors.groupingBy(
                        meter -> meter.device(today.grid()), TreeMap::new, Collectors.counting()));
        long least = Math.min(
                MIN_DEVICE_METERS, sizes.values().stream().max(Long::compare).orElse(0L));
        sizes.values().removeIf(size -> size < least);
        devices = List.copyOf(sizes.keySet());
    }

    @Override
    public void read(double[] state, double[] result) {
        grid.read(state, result);
    }

    @Override
    public void send(double[] exact, double[] readings) {
        events.clear();
        long scan = grid.scan();
        boolean polled = Math.floorMod(scan, POLL_PERIOD) == 0;
        Draws spike = grid.run().of(FieldEffect.SPIKES).at(scan);
        String spiked = spikedMeter(spike);
        String stale = failedDevice(FieldEffect.STALE_DEVICES);
        String silent = failedDevice(FieldEffect.SILENT_DEVICES);
        for (int index = 0; index < readings.length; index++) {
            Meter meter = meters.get(index);
            if (meter.quantity() == Quantity.STATUS) {
                readings[index] = grid.isReportedClosed(meter.site().branch()) ? 1 : 0;
                continue;
            }
            Transducer transducer = transducers[index];
            double seen = exact[index] + grid.skewError(index);
            if (transducer != null) {
                double sigmas =
                        meter.id().equals(spiked) ? spike.of("size").signed(MIN_SPIKE_SIGMAS, MAX_SPIKE_SIGMAS) : 0;
                readings[index] = transducer.send(scan, seen, sigmas * meter.sigma(), polled);
            } else {
                readings[index] = meter.quantity().isSetting() ? seen : Double.NaN;
            }
            if (deviceOfMeter.get(index).equals(silent)) {
                readings[index] = Double.NaN;
            } else if (previous != null && deviceOfMeter.get(index).equals(stale)) {
                readings[index] = previous[index];
            }
        }
        previous = readings.clone();
    }

    /** Returns the id of the meter that has a spike in this scan, if any, and notes the event. */
    private @Nullable String spikedMeter(Draws spike) {
        if (!plant.field().has(FieldEffect.SPIKES) || analogue.isEmpty() || spike.uniform() >= SPIKE_CHANCE) {
            return null;
        }
        return noted(FieldEffect.SPIKES, pick(analogue, spike.of("place")).id());
    }

    /** Returns the device that has failed in this way, if any, and notes the event. */
    private @Nullable String failedDevice(FieldEffect effect) {
        if (!plant.field().has(effect) || devices.isEmpty()) {
            return null;
        }
        Occurrence failure = Occurrence.around(
                grid.scan(), FAILURE_PERIOD, FAILURE_LENGTH, grid.run().of(effect));
        return failure.covers(grid.scan()) ? noted(effect, pick(devices, failure.draws())) : null;
    }

    private static <T> T pick(List<T> all, Draws draws) {
        return all.get(draws.random().nextInt(all.size()));
    }

    private String noted(FieldEffect effect, String where) {
        events.add(new FieldEvent(effect, where, ""));
        return where;
    }

    @Override
    public void addEvents(Set<FieldEvent> all) {
        grid.addEvents(all);
        all.addAll(events);
    }

    @Override
    public Map<String, Double> positions() {
        return grid.positions();
    }
}
