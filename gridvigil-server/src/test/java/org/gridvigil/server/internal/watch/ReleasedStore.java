package org.gridvigil.server.internal.watch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.testkit.Needs;
import org.gridvigil.testkit.ServiceClient;

/**
 * A copy of a store in format 1, which release 0.1.0 left when it was stopped at step 73, in the middle of an attack.
 * Never make these samples again: a new format gets a new folder.
 *
 * <p>The recording is of IEEE 14. P:2-4 reads too high from step 50 to 110, Q:6-13 too low from 90 to 110, and P:9-14
 * too high from 140 to 155. P:4-5 always has an offset, which only the profile excuses. {@code events.jsonl} is what
 * that release's {@code detect} printed for the whole recording with the profile.
 */
final class ReleasedStore {
    static final int STOPPED_AT_STEP = 73;
    static final Path SAMPLES = Needs.ROOT.resolve("gridvigil-server/src/test/resources/formats/1/mid-attack");

    private ReleasedStore() {}

    static void copyTo(Path data) throws IOException {
        Files.copy(SAMPLES.resolve("incidents.db"), data.resolve("incidents.db"));
    }

    /** Returns the recording with the profile, as the release was given them. */
    static TestSource source() {
        return TestSource.recordings(
                TestSource.ON_IEEE14.toBuilder()
                        .profile(SAMPLES.resolve("profile.json"))
                        .build(),
                SAMPLES.resolve("recording.csv"));
    }

    /** Returns the release's events. Those that it had not yet stored get the field {@code cause}, which is newer. */
    static List<JsonNode> eventsOfAnUnbrokenRun() throws IOException {
        return Files.readAllLines(SAMPLES.resolve("events.jsonl")).stream()
                .map(ServiceClient::parse)
                .filter(event -> event.has("incident"))
                .map(ReleasedStore::withCauseIfNew)
                .toList();
    }

    private static JsonNode withCauseIfNew(JsonNode event) {
        return event.get("step").asInt() > STOPPED_AT_STEP ? ((ObjectNode) event).put("cause", "meter") : event;
    }
}
