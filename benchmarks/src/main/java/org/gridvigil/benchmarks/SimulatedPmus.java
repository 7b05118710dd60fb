package org.gridvigil.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.testkit.PmuFrames;
import org.gridvigil.testkit.TestPmu;

/** PMUs at a grid's busiest buses, each on a TCP port of its own, with its bus's voltage and every current there. */
final class SimulatedPmus implements AutoCloseable {
    static final double SIGMA = 0.002;

    private final List<Meter> meters = new ArrayList<>();
    private final List<PmuFrames> frames = new ArrayList<>();
    private final List<TestPmu> devices = new ArrayList<>();
    private final StringBuilder meterFile = new StringBuilder("column,meter,unit,sigma\n");

    SimulatedPmus(Grid grid, int count, int rate) throws IOException {
        for (int bus : IntStream.range(0, grid.buses().size())
                .boxed()
                .sorted(Comparator.comparing(one -> -grid.branchesAt(one).size()))
                .limit(count)
                .toList()) {
            int id = devices.size() + 1;
            List<String> phasors = new ArrayList<>(List.of("V"));
            addPhasor(
                    grid,
                    "PMU" + id + ".V",
                    Site.atBus(Quantity.VOLTAGE, bus),
                    Site.atBus(Quantity.VOLTAGE_ANGLE, bus));
            for (int branch : grid.branchesAt(bus)) {
                phasors.add("I" + branch);
                addPhasor(
                        grid,
                        "PMU" + id + ".I" + branch,
                        new Site(Quantity.CURRENT, bus, branch),
                        new Site(Quantity.CURRENT_ANGLE, bus, branch));
            }
            frames.add(PmuFrames.single(id, "PMU" + id, rate, phasors));
            devices.add(new TestPmu(true, id, TestPmu.answersOf(frames.get(id - 1))));
        }
    }

    private void addPhasor(Grid grid, String name, Site magnitude, Site angle) {
        meters.add(Meter.at(magnitude, grid, SIGMA));
        meters.add(Meter.at(angle, grid, SIGMA));
        meterFile
                .append(name + ".mag," + magnitude.name(grid) + ",pu," + SIGMA + "\n")
                .append(name + ".ang," + angle.name(grid) + ",deg," + Math.toDegrees(SIGMA) + "\n");
    }

    List<Meter> meters() {
        return List.copyOf(meters);
    }

    String meterFile() {
        return meterFile.toString();
    }

    List<String> sourceOptions() {
        return devices.stream()
                .flatMap(device -> Stream.of("--source", device.address()))
                .toList();
    }

    boolean isStreaming() {
        return devices.stream().allMatch(TestPmu::isStreaming);
    }

    /** Sends a row of the meters, and returns the time just before its last frame, by {@link System#nanoTime}. */
    long send(long tick, double[] row) {
        long before = 0;
        int first = 0;
        for (int device = 0; device < devices.size(); device++) {
            int end = first + 2 * frames.get(device).stations().get(0).phasors().size();
            byte[] frame = frames.get(device).data(tick, 0, Arrays.copyOfRange(row, first, end));
            before = System.nanoTime();
            devices.get(device).send(frame);
            first = end;
        }
        return before;
    }

    @Override
    public void close() throws IOException {
        for (TestPmu device : devices) {
            device.close();
        }
    }
}
