package org.gridvigil.server.internal.watch;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.monitor.CheckpointException;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.server.internal.store.IncidentStore.MonitorRun;
import org.gridvigil.wording.internal.Setting;

/**
 * Decides whether a service resumes the store's last run, starts a new one, or refuses to start.
 *
 * <p>A new run replaces the checkpoint. The user can allow that after a change of the set-up or the source. A
 * checkpoint that is damaged, or that a later release wrote, is never replaced: it may be the only copy, and nobody can
 * tell whether the set-up has changed at all.
 */
final class RunStarter {
    private final IncidentStore store;
    private final MonitorDefinition definition;
    private final Feed feed;

    RunStarter(IncidentStore store, MonitorDefinition definition, Feed feed) {
        this.store = store;
        this.definition = definition;
        this.feed = feed;
    }

    /** Returns the run to go on with. The store then holds its checkpoint, and the feed is at its position. */
    MonitorRun resumeOrStart(boolean acceptChanges, Consumer<String> warnings) {
        Optional<MonitorRun> last = store.lastRun();
        if (last.isEmpty()) {
            if (store.counts().incidents() > 0) {
                throw new BadInputException(
                        "the data folder holds a fleet's incidents. Give another " + Setting.DATA_FOLDER + ".");
            }
            return startRun();
        }
        refuseToMixSimulatedAndReal(last.get());
        Optional<String> change = checkpointMismatch().or(() -> resumeFeed(last.get()));
        if (change.isEmpty()) {
            return last.get();
        }
        if (!acceptChanges) {
            throw new BadInputException("the data folder " + change.get() + ". Give the same as before or another "
                    + Setting.DATA_FOLDER + ", or add " + Setting.ACCEPT_CHANGES
                    + " to keep its incidents and start a new monitor.");
        }
        return replaceRun(change.get(), warnings);
    }

    /** Starts a new run, even if the last one could be resumed. A store that must not be changed is still refused. */
    MonitorRun startAfresh(Consumer<String> warnings) {
        Optional<MonitorRun> last = store.lastRun();
        if (last.isEmpty()) {
            return resumeOrStart(false, warnings);
        }
        refuseToMixSimulatedAndReal(last.get());
        String change = checkpointMismatch().orElse("has lost what its monitor had learned");
        return replaceRun(change, warnings);
    }

    private MonitorRun replaceRun(String change, Consumer<String> warnings) {
        MonitorRun run = startRun();
        warnings.accept(
                "the data folder " + change + ", so a new monitor starts. Incidents that were open are closed.");
        return run;
    }

    private void refuseToMixSimulatedAndReal(MonitorRun last) {
        boolean wasSimulated = last.source().equals(Feed.Kind.SIMULATION.label());
        if (wasSimulated != (feed.kind() == Feed.Kind.SIMULATION)) {
            throw new BadInputException("the data folder holds " + (wasSimulated ? "simulated" : "real")
                    + " incidents, and simulated and real ones must not mix. Give another " + Setting.DATA_FOLDER
                    + ".");
        }
    }

    /** Returns why the checkpoint does not suit this set-up, or nothing if it does. Throws if it cannot be read. */
    private Optional<String> checkpointMismatch() {
        Optional<byte[]> checkpoint = store.checkpoint();
        if (checkpoint.isEmpty()) {
            return Optional.of("cannot be resumed: its checkpoint has been deleted");
        }
        try {
            Monitor.restore(definition.setup(), definition.detector(), event -> {}, checkpoint.get());
            return Optional.empty();
        } catch (CheckpointException e) {
            return switch (e.reason()) {
                case OTHER_SETUP ->
                    Optional.of(
                            "cannot be resumed: the checkpoint was made for another grid, meter set, detector or setting");
                case DAMAGED ->
                    throw new BadInputException(
                            store.file() + ": the monitor's checkpoint is damaged. The store is left as it is."
                                    + " Restore the data folder from a backup, or give another " + Setting.DATA_FOLDER
                                    + ". To keep its incidents and start a new monitor, make a copy of the folder, run"
                                    + " 'DELETE FROM checkpoint' on this file with sqlite3, and add "
                                    + Setting.ACCEPT_CHANGES + ".",
                            e);
                case NEWER_FORMAT ->
                    throw new BadInputException(
                            store.file() + ": the monitor's checkpoint is from a later release of GridVigil."
                                    + " The store is left as it is. Run the release that wrote it, or give another "
                                    + Setting.DATA_FOLDER + ".",
                            e);
            };
        }
    }

    /** Moves the feed to where the last run stopped. Returns why that is not possible, or nothing if it was done. */
    private Optional<String> resumeFeed(MonitorRun last) {
        return last.source().equals(feed.kind().label()) && feed.resume(last.position())
                ? Optional.empty()
                : Optional.of("was used with another source, or the recording's rows have changed");
    }

    private MonitorRun startRun() {
        List<EvidenceStore.Column> columns = definition.channels().stream()
                .map(channel -> new EvidenceStore.Column(
                        channel.meter().id(), channel.meter().unit().symbol(), channel.scale(), channel.offset()))
                .toList();
        try {
            byte[] checkpoint = new Monitor(definition.setup(), definition.detector(), event -> {}).save();
            return store.startRun(feed.kind().label(), columns, checkpoint);
        } catch (UnsupportedOperationException e) {
            throw new BadInputException(
                    "the detector " + definition.detector().name()
                            + " cannot save its state, which a service needs. Implement Detector.archive.",
                    e);
        }
    }
}
