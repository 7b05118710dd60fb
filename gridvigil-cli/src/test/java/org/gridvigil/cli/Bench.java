package org.gridvigil.cli;

import java.io.IOException;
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
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.PmuFrames;
import org.gridvigil.testkit.TestPmu;

/** Three devices on one voltage, each sending 50 frames a second until the test says otherwise. */
final class Bench implements AutoCloseable {
    static final List<String> STATIONS = List.of("North", "<img src=x>|a=b", "=South");
    private static final int RATE = 50;

    private final List<TestPmu> devices = new ArrayList<>();
    private final List<PmuFrames> frames = new ArrayList<>();
    private final Map<Integer, UnaryOperator<byte[]>> faults = new ConcurrentHashMap<>();
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final SplittableRandom random = new SplittableRandom(1);
    private final Path folder;
    private volatile double shift;
    private long tick = RATE * 1_700_000_000L;

    /** The last device is on UDP. */
    Bench(Path folder) throws IOException {
        this.folder = folder;
        StringBuilder meters = new StringBuilder("column,meter,unit,sigma\n");
        for (String station : STATIONS) {
            int id = devices.size() + 1;
            frames.add(PmuFrames.single(id, station, RATE, List.of("V")));
            devices.add(new TestPmu(id < STATIONS.size(), id, TestPmu.answersOf(frames.get(id - 1))));
            meters.append("%s.V.mag,V:1,V-ln,100\n%1$s.V.ang,A:1,deg,0.06\n".formatted(station));
        }
        TextFiles.write(folder.resolve("meters.csv"), meters.toString());
        TextFiles.write(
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
            byte[] sent = faults.getOrDefault(device, UnaryOperator.identity()).apply(frame);
            if (sent.length > 0) {
                devices.get(device).send(sent);
            }
        }
    }

    Object[] options() {
        return new Object[] {grid(), sources()};
    }

    Object[] grid() {
        return new Object[] {"--grid", folder.resolve("grid.m"), "--meters", folder.resolve("meters.csv")};
    }

    Object[] sources() {
        return new Object[] {
            "--wait 400",
            "--source",
            devices.get(0).address(),
            "--source",
            devices.get(1).address() + "?cfg=3",
            "--source",
            devices.get(2).address()
        };
    }

    TestPmu device(int index) {
        return devices.get(index);
    }

    /** Changes what a device sends in place of each frame. */
    void spoil(int device, UnaryOperator<byte[]> fault) {
        faults.put(device, fault);
    }

    /** Adds so many volts to the second device. */
    void shift(double volts) {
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
