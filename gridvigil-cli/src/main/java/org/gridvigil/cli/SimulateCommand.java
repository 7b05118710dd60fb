package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.output.FieldFiles;
import org.gridvigil.io.internal.output.SimulationFiles;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.simulation.SimulatedLoad;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gridvigil simulate}. */
@Command(
        name = "simulate",
        description = "Writes simulated measurements, and beside them the meter file and the truth.")
final class SimulateCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    private GridVigil parent;

    @Mixin
    private GridOptions gridOptions;

    @Option(names = "--steps", paramLabel = "N", description = "Intervals to simulate. Default: 500.")
    private long steps = 500;

    @Option(
            names = "--attack",
            paramLabel = "NAME[:KEY=VALUE,...]",
            completionCandidates = AttackNames.class,
            description =
                    "An attack, from step 100 unless start= says otherwise; may repeat. One of ${COMPLETION-CANDIDATES}.")
    private List<String> attacks = new ArrayList<>();

    @Mixin
    private ScenarioOptions scenarioOptions;

    @Mixin
    private FieldOptions fieldOptions;

    @Option(
            names = "--history",
            paramLabel = "N",
            description =
                    "With --field or --effect, also writes the N steps before the first, with no attack, to calibrate on. A day is 1440.")
    private int history;

    @Option(names = "--out", paramLabel = "FILE.csv", description = "The measurement file. Default: measurements.csv.")
    private Path out = Path.of("measurements.csv");

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        OptionRange.require("--steps", steps, 1, Long.MAX_VALUE);
        OptionRange.require("--history", history, 0, Integer.MAX_VALUE);
        InputFiles inputs = new InputFiles(gridOptions.builder().build(), terminal::warn);
        SimulatedLoad load = scenarioOptions.load(inputs, fieldOptions.field(scenarioOptions.seed()));
        List<Channel> channels = load.channels();
        Setup setup = new SetupResolver(inputs).modelSetup(channels);
        Scenario scenario = load.scenario(setup)
                .with(attacks.stream()
                        .flatMap(text -> Attack.parse(text).stream())
                        .toList());
        if (history > 0 && scenario.field().isEmpty()) {
            throw new BadInputException("--history is for a grid that is operated. Add --field or --effect.");
        }
        scenario.attacks().stream()
                .filter(attack -> attack.start() > steps)
                .forEach(attack -> terminal.warn("attack '" + attack + "' starts at step " + attack.start()
                        + ", after the last one. Raise --steps, or set start=."));

        SimulationFiles files = new SimulationFiles(out, setup, channels);
        List<Path> outputs = new ArrayList<>(List.of(out, files.attacks(), files.trueStates()));
        if (!inputs.hasMeterFile()) {
            outputs.add(files.meters());
        }
        Optional<FieldFiles> fieldFiles =
                scenario.field().map(field -> new FieldFiles(files, scenario, channels, history));
        fieldFiles.ifPresent(further -> outputs.addAll(further.paths()));
        OutputFiles.check(
                Stream.concat(gridOptions.inputs().stream(), scenarioOptions.inputs())
                        .toList(),
                outputs);
        if (outputs.contains(files.meters())) {
            files.writeMeters();
        }
        LongFunction<String> times = load.timeline(setup)
                .<LongFunction<String>>map(timeline -> timeline::time)
                .orElse(Long::toString);
        if (fieldFiles.isPresent()) {
            fieldFiles.get().write(scenarioOptions.seed(), steps, times, terminal::warn);
        } else {
            files.write(scenario.start(scenarioOptions.seed()), steps, times, (time, row) -> {}, span -> {});
        }
        terminal.result("Simulated " + Text.count(steps, "step") + " of " + Text.count(channels.size(), "meter")
                + " on the " + setup.model().label() + " model:");
        outputs.forEach(file -> terminal.result("  " + file));
        return GridVigil.FINISHED;
    }
}
