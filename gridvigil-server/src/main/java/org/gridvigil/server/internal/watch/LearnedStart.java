package org.gridvigil.server.internal.watch;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.io.internal.run.LearningPeriod;
import org.gridvigil.io.internal.run.StartLearning;
import org.gridvigil.io.profile.ProfileFile;
import org.gridvigil.monitor.CheckpointException;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.wording.internal.Setting;

/**
 * Starts a service that learns from the first rows of its feed. The profile is kept beside the store, so that a restart
 * goes on with it, and does not learn from rows that may by then be attacked.
 */
public final class LearnedStart {
    private static final String PROFILE_NAME = "learned-profile.json";

    private final IncidentStore store;
    private final ConfiguredFeed source;
    private final LearningPeriod period;
    private final StartLearning learning;
    private final Path profileFile;
    private final Consumer<String> notes;

    /** {@code rowsPerSecond} is for rows whose times do not say how far apart they are. */
    public LearnedStart(
            IncidentStore store,
            ConfiguredFeed source,
            LearningPeriod period,
            OptionalDouble rowsPerSecond,
            Consumer<String> notes) {
        this.store = store;
        this.source = source;
        this.period = period;
        this.notes = notes;
        MonitorDefinition stated = source.definition();
        learning = new StartLearning(
                period,
                source.inputs(),
                stated.detector(),
                stated.setup(),
                stated.channels(),
                source.feed().timeUnit(),
                rowsPerSecond);
        profileFile = store.file().resolveSibling(PROFILE_NAME);
    }

    /** Returns the loop that watches the rest of the feed, or nothing if the service is stopped before that. */
    public Optional<MonitorLoop> start(
            EvidenceStore.Retention retention, boolean acceptChanges, BooleanSupplier stopping)
            throws InterruptedException {
        if (store.lastRun().isPresent()) {
            Optional<MonitorDefinition> earlier = earlierDefinition();
            if (earlier.isPresent()) {
                notes.accept("Using what was learned at the first start, from " + profileFile + ".");
                return Optional.of(new MonitorLoop(
                        store,
                        earlier.get(),
                        source.feed(),
                        retention,
                        acceptChanges,
                        source.inputs().warnings()));
            }
            if (!acceptChanges) {
                throw new BadInputException("the data folder's monitor was not started with " + Setting.LEARN
                        + " on this grid, these meters and these settings. Give the same as before or another "
                        + Setting.DATA_FOLDER + ", or add " + Setting.ACCEPT_CHANGES
                        + " to keep its incidents and learn anew.");
            }
        }
        notes.accept("Gathering the rows for " + period + ". The console opens when they have been learned from.");
        Feed feed = source.feed();
        while (!learning.isComplete() && !feed.hasEnded()) {
            if (stopping.getAsBoolean()) {
                return Optional.empty();
            }
            feed.pollWithoutPacing().ifPresent(row -> learning.add(row.time(), row.readings(), row.afterGap()));
        }
        Profile profile = learning.learn(notes);
        MonitorDefinition definition = define(profile);
        Consumer<String> warnings = source.inputs().warnings();
        IncidentStore.MonitorRun run = new RunStarter(store, definition, feed).startAfresh(warnings);
        MonitorLoop loop = new MonitorLoop(store, definition, feed, retention, run, warnings);
        ProfileFile.write(profileFile, profile);
        loop.catchUp(learning.rows());
        return Optional.of(loop);
    }

    /** Returns the definition with the stored profile, unless the store's monitor was started with another. */
    private Optional<MonitorDefinition> earlierDefinition() {
        Optional<byte[]> checkpoint = store.checkpoint();
        if (!Files.exists(profileFile) || checkpoint.isEmpty()) {
            return Optional.empty();
        }
        Profile profile = ProfileFile.read(profileFile);
        if (!profile.basis().equals(source.inputs().basisOf(source.definition().setup()))
                || !profile.subject()
                        .equals(Profile.Subject.of(source.definition().setup()))) {
            return Optional.empty();
        }
        MonitorDefinition definition = define(profile);
        try {
            Monitor.restore(definition.setup(), definition.detector(), event -> {}, checkpoint.get());
            return Optional.of(definition);
        } catch (CheckpointException e) {
            // The loop says what to do about a checkpoint that cannot be read.
            return Optional.of(definition).filter(any -> e.reason() != CheckpointException.Reason.OTHER_SETUP);
        }
    }

    private MonitorDefinition define(Profile profile) {
        MonitorDefinition stated = source.definition();
        return new MonitorDefinition(
                learning.setupWith(profile),
                stated.detector(),
                stated.channels(),
                profile.calibration().checkFailed());
    }
}
