package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.io.profile.ProfileFile;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulationCommandsTest {
    @TempDir
    private Path folder;

    @Test
    void simulateRepeatsBySeedAndWritesATruthThatDetectFinds() {
        String options = "--grid ieee30 --model ac --steps 200 --attack fdi:meters=Q:6-8,bias=0.1,end=150 --out";
        Run.of("simulate", options, folder.resolve("measurements.csv")).succeeded();
        Run.of("simulate", options, folder.resolve("again.csv")).succeeded();
        Run.of("simulate --seed 2", options, folder.resolve("other.csv")).succeeded();
        assertThat(TextFiles.read(folder.resolve("measurements.csv")))
                .isEqualTo(TextFiles.read(folder.resolve("again.csv")))
                .isNotEqualTo(TextFiles.read(folder.resolve("other.csv")));
        assertThat(folder.resolve("attacks.csv"))
                .hasContent("first_step,last_step,column,bias,jamming_variance\n100,150,Q:6-8,0.1,0");
        assertThat(Run.table(folder.resolve("true-states.csv"))).hasSize(200).allMatch(row -> row.size() == 61);
        assertThat(Run.of("detect", folder.resolve("measurements.csv"), "--grid ieee30 --format jsonl")
                        .events("clear")
                        .get(0)
                        .findValuesAsText("id"))
                .containsExactly("Q:6-8");
    }

    @Test
    void theLoadFollowsAFile() {
        TextFiles.write(folder.resolve("load.csv"), "utc,all\n2019-07-01T00:00:00Z,50\n2019-07-01T00:15:00Z,100\n");
        Run.of(
                        "simulate --grid ieee14 --steps 3 --sigma 1e-6 --load",
                        folder.resolve("load.csv"),
                        "--out",
                        folder.resolve("m.csv"))
                .succeeded();
        List<Map<String, String>> rows = Run.table(folder.resolve("m.csv"));
        assertThat(rows.get(2).get("time")).isEqualTo("2019-07-01T00:30:00Z");
        // Bus 3 has 94.2 MW, and fluctuates by 0.3%.
        assertThat(rows.stream()
                        .mapToDouble(row -> Double.parseDouble(row.get("P:3")))
                        .toArray())
                .containsExactly(new double[] {-0.471, -0.942, -0.471}, within(0.012));
    }

    /** The angles of MATPOWER's DC optimal power flow of case14, in degrees from bus 6. */
    @Test
    void thePapersWalkStartsAtTheOptimalPowerFlow() {

        Simulation still = Scenario.randomWalk(
                        Paper14.setup().toBuilder().processSigma(0).build())
                .start(1);
        still.next();
        assertThat(IntStream.range(0, 14).mapToDouble(still.truth()::angle).toArray())
                .containsExactly(
                        new double[] {
                            14.894, 9.8261, 1.8905, 4.2658, 5.7594, 0, 0.9431, 0.9431, -0.8442, -1.1233, -0.7675,
                            -1.1152, -1.2879, -2.3372
                        },
                        within(5e-4));
    }

    @Test
    void resultsDependOnTheSeedAndNotOnTheThreads() {
        String command =
                "evaluate --grid paper14 --detector vigil,np-cusum --false-alarm 500 --alarms 30 --trials 50 --attack fdi --format jsonl --threads";
        Run one = Run.of(command, 1).succeeded();
        assertThat(one.json())
                .hasSize(2)
                .allSatisfy(line -> assertThat(line.fieldNames())
                        .toIterable()
                        .contains("detector", "attack", "falseAlarmPeriod", "delay", "delayError", "missed", "cut"));
        assertThat(Run.of(command, 3).out()).isEqualTo(one.out());
        assertThat(Run.of(command, 1, "--seed 2").out()).isNotEqualTo(one.out());
    }

    /** P:1-2 moves by N(0, 4·10⁻⁴) a step, so a period of 1000 needs 3.29 · 0.02; 400 alarms give that to 2%. */
    @Test
    void aUsersOwnDetectorJoinsByNameAndIsCalibrated() {
        JsonNode line = Run.of(
                        "evaluate --grid paper14 --false-alarm 1000 --trials 50 --attack fdi:meters=P:1-2,bias=1 --format jsonl --detector",
                        FirstMeter.class.getName())
                .succeeded()
                .json()
                .get(0);
        assertThat(line.at("/parameters/h").asDouble()).isCloseTo(0.0658, withinPercentage(2));
        assertThat(line.get("delay").asDouble()).isZero();
    }

    @Test
    void aProfileServesItsOwnSetUpAndRefusesOthers() {
        Path profile = folder.resolve("p.json");
        Path recording = GoldenFiles.path("unit/measurements.csv");
        assertThat(Run.of(
                                "calibrate --grid paper14 --detector hybrid-cusum --false-alarm 2000 --alarms 50 --out",
                                profile)
                        .succeeded()
                        .out())
                .contains("95%: ");
        assertThat(Run.of("detect", recording, "--grid paper14 --profile", profile)
                        .succeeded()
                        .out())
                .contains("Tests: cusum");
        Run.of("detect", recording, "--grid ieee14 --profile", profile).refused("p.json", "another grid");
        Run.of("detect", recording, "--grid paper14 --sigma 0.02 --profile", profile)
                .refused("other meters");
        Run.of("detect", recording, "--grid paper14 --detector vigil --profile", profile)
                .refused("the detector hybrid-cusum");
        Run.of("detect", recording, "--grid paper14 --false-alarm 9000 --profile", profile)
                .refused("--false-alarm 2000");
        String text = TextFiles.read(profile);
        TextFiles.write(profile, text.replace("\"version\" : 2", "\"version\" : 99"));
        Run.of("detect", recording, "--grid paper14 --profile", profile).refused("version 99");
        TextFiles.write(profile, text.substring(0, 90));
        Run.of("detect", recording, "--grid paper14 --profile", profile).refused("p.json, line");
    }

    @Test
    void realSusceptancesMakeCalibrationRaiseGamma() {
        Path profile = folder.resolve("p.json");
        Run run = Run.of(
                        "calibrate --grid paper14 --model dc --detector hybrid-stealth --false-alarm 2000 --alarms 30 --out",
                        profile)
                .succeeded();
        assertThat(run.out()).contains("No h gives hybrid-stealth", "Remark 2");
        assertThat(ProfileFile.read(profile).calibration().parameters().get("gamma"))
                .isGreaterThan(0.022);
        JsonNode fresh = Run.of(
                        "evaluate --grid paper14 --alarms 30 --trials 2 --attack fdi --format jsonl --profile", profile)
                .succeeded()
                .json()
                .get(0);
        // Two estimates from 30 alarms each differ by √(2/30) in the logarithm; the bound is four of those.
        assertThat(Math.log(fresh.get("falseAlarmPeriod").asDouble() / 2000)).isCloseTo(0, within(1.03));
        Run fixed = Run.of(
                "calibrate --grid paper14 --model dc --detector hybrid-cusum --param gamma=0.022 --out", profile);
        assertThat(fixed.status()).isEqualTo(2);
        assertThat(fixed.err()).contains("No h gives", "vigil");
    }

    @Test
    void aPeriodBeyondSimulationPointsToVigil() {
        Run.of(
                        "detect",
                        GoldenFiles.path("unit/measurements.csv"),
                        "--grid paper14 --detector hybrid-stealth --false-alarm 1e9")
                .refused("cannot confirm", "vigil");
    }
}
