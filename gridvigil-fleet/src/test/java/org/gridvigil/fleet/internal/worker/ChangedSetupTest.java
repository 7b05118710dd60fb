package org.gridvigil.fleet.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gridvigil.fleet.internal.Sample.THREE_ATTACKS;
import static org.gridvigil.fleet.internal.worker.TestWorker.under;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.monitor.Detectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each test starts from a state with incident 2 open, saved after frame 161 with two frames to a step. */
class ChangedSetupTest {
    private static final List<String> FRAMES = THREE_ATTACKS.frames();
    private static final List<String> LATER_FRAMES = FRAMES.subList(161, FRAMES.size());
    private static final Map<String, String> SAVED = under("north/", THREE_ATTACKS.state());

    @TempDir
    Path folder;

    private TestWorker start(Area area) {
        return new TestWorker(folder, Map.of("north", area), THREE_ATTACKS.state());
    }

    private static Area anotherGrid() {
        return TestArea.of(Grids.load("ieee30"), 2, Detectors.named("vigil"));
    }

    @Test
    void aNewMonitorClosesTheOpenIncidentAndContinuesItsNumbers() {
        try (TestWorker worker = start(TestArea.ieee14(1))) {
            worker.send(FRAMES.subList(161, 175));
            assertThat(worker.eventSummaries()).containsExactly("clear 2", "alarm 3");
            assertThat(worker.events().get(0)).contains("not because the readings became sound");
            assertThat(worker.warnings())
                    .anyMatch(warning -> warning.contains("a new monitor starts"))
                    .anyMatch(warning -> warning.contains("north/replaced-1/"));
            assertThat(under("north/replaced-1/", worker.state())).isEqualTo(SAVED);
            assertThat(worker.counts().suspendedAreas().sum()).isZero();
        }
    }

    @Test
    void theEarlierStateSurvivesAMistakeAndItsCorrectionButBackupsAreLimited() {
        try (TestWorker worker = start(TestArea.ieee14(20))) {
            worker.send(FRAMES.get(161));
            worker.restart(TestArea.ieee14(2));
            worker.send(FRAMES.get(162));
            worker.restart();
            worker.send(FRAMES.get(163));
            assertThat(under("north/replaced-2/", worker.state())).isEqualTo(SAVED);
            for (int change = 0; change < AreaStore.MAX_BACKUPS; change++) {
                worker.restart(TestArea.ieee14(3 + change));
                worker.send(FRAMES.get(164 + change));
            }
            assertThat(under("north/replaced-", worker.state())).hasSize(SAVED.size() * AreaStore.MAX_BACKUPS);
        }
    }

    @Test
    void optionsThatFitNoColumnsSuspendTheAreaUntilTheyAreCorrected() {
        try (TestWorker worker = start(anotherGrid())) {
            worker.send(FRAMES.subList(161, 165));
            assertThat(worker.events()).isEmpty();
            assertThat(worker.reasons()).hasSize(4).allMatch(reason -> reason.contains("Correct the options"));
            assertThat(worker.deadLetters())
                    .allMatch(letter -> letter.path("suspended").asBoolean());
            assertThat(worker.counts().suspendedAreas().sum()).isOne();

            worker.restart(TestArea.ieee14(2));
            worker.send(LATER_FRAMES);
            assertThat(worker.events())
                    .isEqualTo(THREE_ATTACKS.eventsWithCause().subList(3, 6));
            assertThat(worker.counts().suspendedAreas().sum()).isZero();
        }
    }

    @Test
    void columnsThatFitTheNewOptionsStartANewMonitor() {
        try (TestWorker worker = start(anotherGrid())) {
            worker.send(FRAMES.get(161));
            worker.send("{'version':1,'stream':'new','sequence':1,'columns':['P:29-30'],'values':[0.04]}");
            assertThat(worker.eventSummaries()).containsExactly("clear 2");
            assertThat(worker.counts().frames().sum()).isOne();
            assertThat(worker.counts().suspendedAreas().sum()).isZero();
            assertThat(under("north/replaced-1/", worker.state())).containsEntry("monitor/0", SAVED.get("monitor/0"));
        }
    }
}
