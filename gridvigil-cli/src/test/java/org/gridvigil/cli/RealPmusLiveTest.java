package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gridvigil.testkit.Await;
import org.gridvigil.testkit.Browser;
import org.gridvigil.testkit.Needs;
import org.gridvigil.testkit.PmuFrames;
import org.gridvigil.testkit.TestPmu;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The whole way from a capture of real PMUs, through {@code convert}, {@code calibrate} and {@code serve}, to the
 * console.
 */
@Tag("slow")
class RealPmusLiveTest {
    @TempDir
    Path folder;

    @Test
    void twoRealPmusRunLiveWithTheirProfileAndRaiseNothingUntilOneIsShifted() throws Exception {
        List<byte[]> first = TwoPmus.frames(241);
        List<byte[]> second = TwoPmus.frames(60);
        Path all = folder.resolve("all.csv");
        Run.of("convert", Needs.shared("pmu/C37.118_2PMUsInSync_TCP.pcap"), "--out", all)
                .succeeded();
        Path history = Files.write(
                folder.resolve("history.csv"), Files.readAllLines(all).subList(0, 751));
        Object[] options = {"--grid", Needs.shared("streams/two-pmu/grid.m"), "--meters", TwoPmus.meters(folder)};
        Run.of("calibrate", history, options, "--out", folder.resolve("profile.json"))
                .succeeded();

        for (int shiftedFrom : new int[] {Integer.MAX_VALUE, 1100}) {
            try (TestPmu one =
                            new TestPmu(true, 241, command -> first.subList(0, command == TestPmu.SEND_CFG2 ? 1 : 0));
                    TestPmu other =
                            new TestPmu(true, 60, command -> second.subList(0, command == TestPmu.SEND_CFG2 ? 1 : 0));
                    Daemon service = new Daemon(
                            folder,
                            "serve --port 0 --wait 30000 --source",
                            one.address(),
                            "--source",
                            other.address(),
                            options,
                            "--profile",
                            folder.resolve("profile.json"),
                            "--data",
                            folder.resolve("data" + shiftedFrom))) {
                Await.until("both clients", () -> one.isStreaming() && other.isStreaming());
                for (int frame = 1; frame <= 1501; frame++) {
                    ByteBuffer bytes = ByteBuffer.wrap(second.get(frame).clone());
                    one.send(first.get(frame));
                    other.send(PmuFrames.setChecksum(
                            bytes.putFloat(20, bytes.getFloat(20) + (frame >= shiftedFrom ? 0.01f : 0))
                                    .array()));
                    Thread.sleep(1);
                }
                JsonNode status = service.awaitStatus(
                        "all frames", now -> now.get("steps").asInt() == 1501);
                assertThat(status.get("incidents").asInt()).isEqualTo(shiftedFrom > 1501 ? 0 : 1);
                if (shiftedFrom <= 1501) {
                    try (Browser browser = new Browser(service.url())) {
                        browser.awaitText("PMU1.VA.ang");
                        assertThat(browser.text()).contains("▲ 1 open incident: False data");
                    }
                }
            }
        }
    }
}
