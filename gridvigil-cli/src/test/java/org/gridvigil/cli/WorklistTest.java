package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Defect;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.io.profile.ProfileFile;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Calibration names what is wrong in the files, and its profile survives putting that right. */
class WorklistTest {
    private static final Path WRONG_TAP = Needs.ROOT.resolve("gridvigil-cli/src/test/resources/wrong-tap");

    @TempDir
    static Path folder;

    private static Path history;
    private static Path meters;
    private static Path profile;
    private static String output;

    @BeforeAll
    static void calibrateOnBrokenMeters() throws IOException {
        history = folder.resolve("history.csv");
        meters = folder.resolve("history.meters.csv");
        profile = folder.resolve("profile.json");
        Run.of("simulate --grid ieee14 --model ac --sigma 0.004 --steps 200 --out", history)
                .succeeded();
        SplittableRandom random = new SplittableRandom(1);
        change("P:1-2", reading -> -reading);
        change("P:4-5", reading -> reading / 2);
        change("Q:6-13", reading -> reading + 0.02 * random.nextGaussian());
        change("P:9-14", reading -> reading + 0.2 * random.nextGaussian());
        output = Run.of("calibrate --grid ieee14", history, "--meters", meters, "--out", profile)
                .succeeded()
                .out();
    }

    private static void change(String column, DoubleUnaryOperator error) throws IOException {
        List<String> lines = Files.readAllLines(history);
        int index = List.of(lines.get(0).split(",")).indexOf(column);
        for (int row = 1; row < lines.size(); row++) {
            String[] cells = lines.get(row).split(",");
            cells[index] = Double.toString(error.applyAsDouble(Double.parseDouble(cells[index])));
            lines.set(row, String.join(",", cells));
        }
        Files.write(history, lines);
    }

    private static Path edited(Path file, UnaryOperator<String> edit) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "edited", ""), edit.apply(Files.readString(file)));
    }

    private static Run detect(Path meterFile) {
        return Run.of("detect --grid ieee14 --format jsonl", history, "--meters", meterFile, "--profile", profile);
    }

    @Test
    void theBrokenMetersAndNoOthersAreListedWorstFirst() {
        Calibration calibration = ProfileFile.read(profile).calibration();

        assertThat(calibration.worklist())
                .extracting(Defect::name, Defect::kind)
                .containsExactly(
                        tuple("P:1-2", Defect.Kind.REVERSED),
                        tuple("P:4-5", Defect.Kind.SCALE),
                        tuple("P:9-14", Defect.Kind.UNUSABLE),
                        tuple("Q:6-13", Defect.Kind.NOISY));
        assertThat(calibration.worklist().get(3).value()).isCloseTo(Math.hypot(0.02, 0.004), within(0.004));
        assertThat(output).contains("P:1-2,P:1-2,pu,0.004,-1", "P:4-5,P:4-5,pu,0.004,2", "no alarm");
        Baseline baseline = calibration.baseline().orElseThrow();
        assertThat(baseline.routine().leftOut()).containsExactly("P:9-14");
        assertThat(baseline.branches().values())
                .allSatisfy(branch -> assertThat(branch.reactance()).isCloseTo(1, within(0.03)));
    }

    @Test
    void theyAreShownWhenTheProfileIsUsedAndRaiseNoAlarm() {
        Run run = detect(meters).succeeded();

        assertThat(run.events("alarm")).isEmpty();
        assertThat(run.err()).contains("P:1-2 (reversed, corrected)", "P:9-14 (unusable, left out)");
    }

    @Test
    void aFixFromTheWorklistIsNotAppliedTwice() throws IOException {
        Path fixed = edited(
                meters,
                text -> text.replaceFirst("(?m)^P:1-2,.*", "P:1-2,P:1-2,pu,0.004,-1")
                        .replaceFirst("(?m)^P:9-14,.*\\R", ""));

        Run run = detect(fixed).succeeded();

        assertThat(run.events("alarm")).isEmpty();
        assertThat(run.err())
                .contains("learned anew: P:1-2.", "dropped: P:9-14.", "P:4-5 (wrong scale, corrected)")
                .doesNotContain("P:1-2 (reversed");
    }

    @Test
    void aProfileThatFitsUnderHalfOfTheMetersIsRefused() throws IOException {
        detect(edited(meters, text -> text.replaceAll("(?m)^([PQ]:.*),0.004", "$1,0.005")))
                .refused("profile.json", "other meters", "sigmas differ");
    }

    /** The true ratio is 1, and the true voltages at step 200 come from an independent power flow. */
    @Test
    void aWrongTapIsNamedAndTheStateIsRightBeforeAndAfterTheFileIsCorrected() throws IOException {
        Path tapProfile = folder.resolve("tap.json");
        Path states = folder.resolve("states.csv");
        Path grid = WRONG_TAP.resolve("grid.m");
        Object[] recording = {WRONG_TAP.resolve("rec.csv"), "--meters", WRONG_TAP.resolve("meters.csv")};
        Run.of("calibrate", recording, "--grid", grid, "--out", tapProfile).succeeded();

        assertThat(ProfileFile.read(tapProfile).calibration().worklist())
                .singleElement()
                .satisfies(defect -> {
                    assertThat(defect.kind()).isEqualTo(Defect.Kind.TAP);
                    assertThat(defect.name()).isEqualTo("4-5");
                    assertThat(defect.value()).isCloseTo(1, within(0.003));
                });
        for (Path file : List.of(grid, edited(grid, text -> text.replace("0.975", "1")))) {
            Run run = Run.of(
                            "detect --format jsonl",
                            recording,
                            "--grid",
                            file,
                            "--profile",
                            tapProfile,
                            "--states",
                            states)
                    .succeeded();
            Map<String, String> last = Run.table(states).get(199);
            assertThat(run.events("alarm")).isEmpty();
            assertThat(run.err().contains("learned anew: 4-5.")).isEqualTo(!file.equals(grid));
            assertThat(Double.parseDouble(last.get("V:5"))).isCloseTo(0.9978, within(0.003));
            assertThat(Double.parseDouble(last.get("V:6"))).isCloseTo(1.0021, within(0.003));
        }
    }

    /** One of these real PMUs repeats a third of its readings, because it rounds them to 1e-5. */
    @Test
    void aMeterThatRoundsHasNoDeadband() {
        Path data = Needs.shared("streams/two-pmu");
        Path pmus = folder.resolve("pmus.json");
        Run.of(
                        "calibrate",
                        data.resolve("history.csv"),
                        "--grid",
                        data.resolve("grid.m"),
                        "--meters",
                        data.resolve("meters.csv"),
                        "--out",
                        pmus)
                .succeeded();

        Baseline baseline = ProfileFile.read(pmus).calibration().baseline().orElseThrow();
        assertThat(baseline.routine().deadbands()).isEmpty();
        assertThat(baseline.meters().values())
                .allMatch(meter -> meter.residual().correlation() > 0.8);
    }

    /** The truth is in the stream's events.csv and devices.csv.gz.  Three more shunts move, and may be missed. */
    @Test
    @Tag("slow")
    void anOperatedDayPassesItsCheckAndShowsItsBadMetersAndMovingControls() {
        Path data = Needs.shared("streams/operated118");
        Path operated = folder.resolve("operated.json");
        Run.of(
                        "calibrate --strict",
                        data.resolve("history.csv.gz"),
                        "--grid",
                        data.resolve("history-grid.m"),
                        "--meters",
                        data.resolve("history-meters.csv"),
                        "--out",
                        operated)
                .succeeded();

        Calibration calibration = ProfileFile.read(operated).calibration();
        assertThat(calibration.worklist())
                .filteredOn(defect -> defect.kind().isOfMeter())
                .extracting(Defect::name)
                .containsExactly("P:69-70", "P:69-77", "P:103-104");
        Baseline baseline = calibration.baseline().orElseThrow();
        assertThat(baseline.routine().movingControls())
                .contains("TAP:8-5", "TAP:26-25", "TAP:30-17", "TAP:38-37", "TAP:63-59", "TAP:64-61", "TAP:65-66")
                .contains("TAP:68-69", "TAP:81-80", "SHIFT:64-61", "SHUNT:34", "SHUNT:37", "SHUNT:105", "SHUNT:107")
                .hasSizeLessThanOrEqualTo(17);
        assertThat(baseline.branches().values())
                .allSatisfy(branch -> assertThat(branch.tap()).isCloseTo(1, within(0.003)));
    }
}
