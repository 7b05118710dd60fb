package org.gridvigil.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/** Three PMUs that measure the same voltage of 100 kV. Each sends 50 frames a second, which a test can alter. */
public class ThreePmus implements AutoCloseable {
    /** The second and the third name would do harm if a page, an alert or a spreadsheet did not escape them. */
    public static final List<String> STATIONS = List.of("North", "<img src=x>|a=b", "=South");

    private static final int RATE = 50;

    private final List<TestPmu> devices = new ArrayList<>();
    private final List<PmuFrames> frames = new ArrayList<>();
    private final Map<Integer, UnaryOperator<byte[]>> alterations = new ConcurrentHashMap<>();
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final SplittableRandom random = new SplittableRandom(1);
    private final Path folder;
    private volatile double shift;
    private long tick = RATE * 1_700_000_000L;

    /** Writes the grid file and the meter file into a folder, and starts the devices. The last one uses UDP. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public ThreePmus(Path folder) throws IOException {
        this.folder = folder;
        StringBuilder meters = new StringBuilder("column,meter,unit,sigma\n");
        for (String station : STATIONS) {
            int id = devices.size() + 1;
            frames.add(PmuFrames.single(id, station, RATE, List.of("V")));
            devices.add(new TestPmu(id < STATIONS.size(), id, TestPmu.answersOf(frames.get(id - 1))));
            meters.append("%s.V.mag,V:1,V-ln,100\n%1$s.V.ang,A:1,deg,0.06\n".formatted(station));
        }
        Files.writeString(folder.resolve("meters.csv"), meters.toString());
        Files.writeString(
                folder.resolve("grid.m"),
                "mpc.baseMVA = 100; mpc.gen = []; mpc.branch = []; mpc.bus = [1 3 0 0 0 0 1 1 0 173.205];");
        clock.scheduleAtFixedRate(this::send, 0, 1000 / RATE, TimeUnit.MILLISECONDS);
    }

    private void send() {
        tick++;
        for (int device = 0; device < devices.size(); device++) {
            byte[] frame = frames.get(device)
                    .data(
                            tick,
                            0,
                            random.nextGaussian(100_000 + (device == 1 ? shift : 0), 100),
                            random.nextGaussian(0, 0.001));
            byte[] sent =
                    alterations.getOrDefault(device, UnaryOperator.identity()).apply(frame);
            if (sent.length > 0) {
                devices.get(device).send(sent);
            }
        }
    }

    public Path gridFile() {
        return folder.resolve("grid.m");
    }

    public Path meterFile() {
        return folder.resolve("meters.csv");
    }

    /** Returns the addresses of the devices. That of the second asks for CFG-3. */
    public List<String> addresses() {
        return List.of(
                devices.get(0).address(),
                devices.get(1).address() + "?cfg=3",
                devices.get(2).address());
    }

    public TestPmu device(int index) {
        return devices.get(index);
    }

    /** Makes a device send something else in place of each frame. An empty array makes it silent. */
    public void alterFrames(int device, UnaryOperator<byte[]> alteration) {
        alterations.put(device, alteration);
    }

    /** From now on, adds this many volts to the magnitude that the second device reads. */
    public void shift(double volts) {
        shift = volts;
    }

    @Override
    public void close() throws IOException {
        clock.shutdownNow();
        for (TestPmu device : devices) {
            device.close();
        }
    }
}
