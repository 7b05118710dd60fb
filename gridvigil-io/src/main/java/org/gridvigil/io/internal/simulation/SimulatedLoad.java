package org.gridvigil.io.internal.simulation;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.LoadFile;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.LoadShape;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/** How a simulated grid moves when there is no attack, and what times its rows have. Not thread-safe. */
public final class SimulatedLoad {
    /** The word that asks for the built-in daily load cycle instead of a load file. */
    public static final String SYNTHETIC = "synthetic";

    private final InputFiles inputs;
    private final Optional<String> load;
    private final double turnRadians;
    private final Optional<Field> field;
    private @Nullable LoadFile loadFile;

    /**
     * Reads nothing yet.
     *
     * @param load a load file or {@link #SYNTHETIC}. Without it, the state follows the paper's random walk if the set-up
     *     has a process sigma, and otherwise the synthetic load.
     * @param turnRadians how far all measured angles turn in one row, as they do off the nominal frequency
     */
    public SimulatedLoad(InputFiles inputs, Optional<String> load, double turnRadians) {
        this(inputs, load, turnRadians, Optional.empty());
    }

    /** Does the same for a grid that may be operated. It then always has a load, and a row is a scan. */
    public SimulatedLoad(InputFiles inputs, Optional<String> load, double turnRadians, Optional<Field> field) {
        this.field = field;
        this.inputs = inputs;
        this.load = load;
        this.turnRadians = turnRadians;
    }

    /** Returns the meters to simulate. */
    public List<Channel> channels() {
        return field.map(inputs::channels).orElseGet(inputs::channels);
    }

    /** Returns the scenario without attacks. */
    public Scenario scenario(Setup setup) {
        if (!Double.isFinite(turnRadians)) {
            throw new BadInputException(Setting.TURN + " is " + turnRadians + ". Give a finite number of radians.");
        }
        if (field.isPresent()) {
            LoadShape shape = loadFile()
                    .map(file ->
                            file.shape().spacedBy(rowSeconds(file.timeline()).orElse(Field.SCAN_SECONDS)))
                    .orElseGet(LoadShape::synthetic);
            return Scenario.operated(setup, shape, field.get()).turningBy(turnRadians);
        }
        Scenario scenario = load.isEmpty()
                ? Scenario.of(setup)
                : Scenario.movingLoad(setup, loadFile().map(LoadFile::shape).orElseGet(LoadShape::synthetic));
        return scenario.turningBy(turnRadians);
    }

    /** Returns the times of the rows. A random walk has none, unless a rate is configured. */
    public Optional<Timeline> timeline(Setup setup) {
        Optional<Timeline> ofLoad = timelineOfLoad(setup);
        return inputs.rowSeconds(() -> rowSeconds(ofLoad)).stream()
                .mapToObj(seconds ->
                        new Timeline(ofLoad.orElse(Timeline.SYNTHETIC).start(), seconds))
                .findFirst();
    }

    /** Returns the seconds between rows, if they have times. */
    public OptionalDouble rowSeconds(Setup setup) {
        return rowSeconds(timeline(setup));
    }

    private static OptionalDouble rowSeconds(Optional<Timeline> timeline) {
        return timeline.stream().mapToDouble(Timeline::rowSeconds).findFirst();
    }

    private Optional<Timeline> timelineOfLoad(Setup setup) {
        if (field.isPresent()) {
            Timeline ofLoad = loadFile().flatMap(LoadFile::timeline).orElse(Timeline.SYNTHETIC);
            return Optional.of(new Timeline(ofLoad.start(), Field.SCAN_SECONDS));
        }
        if (loadFile().isPresent()) {
            return loadFile().get().timeline();
        }
        boolean isRandomWalk = load.isEmpty() && setup.processSigma().isPresent();
        return isRandomWalk ? Optional.empty() : Optional.of(Timeline.SYNTHETIC);
    }

    private Optional<LoadFile> loadFile() {
        if (loadFile == null && load.isPresent() && !load.get().equals(SYNTHETIC)) {
            loadFile = LoadFile.read(Path.of(load.get()), inputs.dialect(), inputs.warnings());
        }
        return Optional.ofNullable(loadFile);
    }
}
