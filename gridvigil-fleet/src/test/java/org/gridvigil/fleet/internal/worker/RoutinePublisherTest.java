package org.gridvigil.fleet.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.testkit.ScriptedDay;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoutinePublisherTest {
    private static List<String> frames(int first, int last) {
        return IntStream.rangeClosed(first, last)
                .mapToObj(
                        "{'version':1,'stream':'a','sequence':%d,'columns':['P:1-2','P:2'],'values':[1,0]}"::formatted)
                .toList();
    }

    @Test
    void noticesAndStatusesHaveTopicsOfTheirOwnAndARestartRepeatsNoNotice(@TempDir Path folder) {
        try (TestWorker worker = new TestWorker(folder, TestArea.of(TestArea.IEEE14, 1, new ScriptedDay()))) {
            worker.send(frames(1, 10));
            assertThat(worker.events()).isEmpty();
            assertThat(worker.newRecords("test-notices"))
                    .hasSize(7)
                    .endsWith("{\"version\":1,\"area\":\"north\",\"step\":10,\"cause\":\"tap\",\"at\":\"4-9\","
                            + "\"from\":0.975,\"to\":0.98125,\"time\":null,\"since\":10}");

            worker.restart();
            worker.send(frames(5, 40));

            assertThat(worker.newRecords("test-notices"))
                    .extracting(notice -> TestWorker.json(notice).get("step").asInt())
                    .containsExactly(20, 30, 40);
            assertThat(worker.newRecords("test-statuses"))
                    .extracting(TestWorker::json)
                    .extracting(status -> status.get("step") + " " + status.get("watchedShare"))
                    .startsWith("11 0.9")
                    .endsWith("40 0.25")
                    .hasSizeLessThan(5);
            assertThat(worker.warnings()).singleElement().asString().contains("north", "Only 25% of the meters");
        }
    }
}
