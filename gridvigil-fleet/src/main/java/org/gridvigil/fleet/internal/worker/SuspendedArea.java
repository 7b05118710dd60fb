package org.gridvigil.fleet.internal.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * An area that is not monitored, because its saved state cannot be read. The state stays as it is until a worker that
 * can read it takes over, or until the operator asks for a reset by creating a file.
 *
 * <p>The file's name has a hash of the state. So a file that is left behind cannot reset another area, or this one after
 * new damage, and the request still holds if the transaction of the reset is aborted.
 */
final class SuspendedArea {
    private final UnreadableStateException cause;
    private final Path resetFile;
    private final Optional<EventPublisher.Incidents> incidents;

    SuspendedArea(UnreadableStateException cause, AreaStore store, Path stateFolder) {
        this.cause = cause;
        resetFile = stateFolder.resolve("reset-" + store.hash()).toAbsolutePath();
        incidents = store.salvage(AreaStore.Part.INCIDENTS, EventPublisher.Incidents::read);
    }

    /** Returns what is wrong, and what the operator can do. */
    String explanation() {
        return "the area is not monitored, because " + cause.getMessage()
                + " The state is kept unchanged, and the area's frames become dead letters. "
                + (cause.isNewer()
                        ? "Upgrade the workers to that release, and the area resumes. To start a new monitor instead"
                        : "To start a new monitor")
                + ", create the file " + resetFile + " on the worker that logs this message"
                + (incidents.isPresent() ? "" : ", and write in it the area's highest incident number so far, or 0")
                + ". Then restart the area's sender, or send its recording again.";
    }

    /** Returns the incidents that a new monitor follows, if the operator has asked for a reset. */
    Optional<EventPublisher.Incidents> resetRequest() {
        return Files.exists(resetFile) ? incidents.or(this::incidentsFromFile) : Optional.empty();
    }

    /** A number must not be used twice, or the console would file a new incident under an old, acknowledged one. */
    private Optional<EventPublisher.Incidents> incidentsFromFile() {
        try {
            return Optional.of(Files.readString(resetFile).strip())
                    .filter(text -> text.matches("\\d{1,9}"))
                    .map(text -> EventPublisher.Incidents.after(Integer.parseInt(text)));
        } catch (IOException e) {
            // The area stays suspended, and its explanation goes on saying what the file must hold.
            return Optional.empty();
        }
    }
}
