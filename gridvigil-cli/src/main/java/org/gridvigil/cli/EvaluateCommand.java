package org.gridvigil.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibrator;
import org.gridvigil.evaluation.Evaluator;
import org.gridvigil.evaluation.Scores;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.simulation.SimulatedLoad;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.Scenario;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gridvigil evaluate}. */
@Command(
        name = "evaluate",
        description = "Measures each detector's false-alarm period, and its delay and miss rate on each attack.")
final class EvaluateCommand implements Callable<Integer> {
    private static final List<String> DEFAULT_ATTACKS = List.of("fdi", "jamming", "hybrid", "on-off", "small");
    private static final int MAX_TRIALS = 1_000_000;

    /** A month of scans. The history is held in memory. */
    private static final int MAX_HISTORY = 31 * Field.SCANS_PER_DAY;

    @CommandLine.ParentCommand
    private GridVigil parent;

    @Mixin
    private GridOptions gridOptions;

    @Option(
            names = "--detector",
            split = ",",
            paramLabel = "NAME",
            completionCandidates = DetectorNames.class,
            description = "Any of ${COMPLETION-CANDIDATES}, or a class of your own. Default: vigil.")
    private List<String> detectorNames = new ArrayList<>();

    @Mixin
    private DetectorOptions detectorOptions;

    @Option(
            names = "--attack",
            paramLabel = "NAME[:KEY=VALUE,...]",
            completionCandidates = AttackNames.class,
            description =
                    "May repeat, and each is measured alone; join with + to combine. One of ${COMPLETION-CANDIDATES}. Default: the first five.")
    private List<String> attacks = new ArrayList<>();

    @Option(names = "--trials", paramLabel = "N", description = "Trials of each attack. Default: 1000.")
    private int trials = 1000;

    @Option(names = "--horizon", paramLabel = "STEPS", description = "Delays are cut here. Default: 400.")
    private int horizon = 400;

    @Option(
            names = "--alarms",
            paramLabel = "N",
            description =
                    "False alarms to simulate, once to calibrate and once more to measure the period. Default: 400.")
    private int alarms = 400;

    @Mixin
    private ScenarioOptions scenarioOptions;

    @Mixin
    private FieldOptions fieldOptions;

    @Option(
            names = "--history",
            paramLabel = "N",
            description =
                    "With --field or --effect, vigil is first calibrated on so many simulated steps; 0 for none. Default: 1440, or none with a profile.")
    private @Nullable Integer history;

    @Mixin
    private ThreadOptions threadOptions;

    @Option(names = "--format", paramLabel = "FORMAT", description = "text or jsonl. Default: text.")
    private OutputFormat format = OutputFormat.TEXT;

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        OptionRange.require("--trials", trials, 2, MAX_TRIALS);
        OptionRange.require("--horizon", horizon, 1, MAX_TRIALS);
        OptionRange.require("--alarms", alarms, 1, MAX_TRIALS);
        InputFiles inputs =
                new InputFiles(detectorOptions.addTo(gridOptions.builder()).build(), terminal::warn);
        SetupResolver resolver = new SetupResolver(inputs);
        List<DetectorFactory> detectors = detectorNames.isEmpty()
                ? List.of(resolver.detector())
                : detectorNames.stream()
                        .map(name -> Detectors.named(name.strip()))
                        .toList();
        Optional<Field> field = fieldOptions.field(scenarioOptions.seed());
        int historySteps = historySteps(field.isPresent(), inputs.profile().isPresent());
        if (field.isEmpty()) {
            inputs.requireProfileSuitsSimulation();
        }
        SimulatedLoad load = scenarioOptions.load(inputs, field);
        Setup modelled = resolver.modelSetup(load.channels());
        Scenario clean = load.scenario(modelled);
        Map<String, Scenario> scenarios = new LinkedHashMap<>();
        (attacks.isEmpty() ? DEFAULT_ATTACKS : attacks)
                .forEach(text -> scenarios.put(text, clean.with(Attack.parse(text))));
        Map<DetectorFactory, Setup> setups = new LinkedHashMap<>();
        for (DetectorFactory detector : detectors) {
            Setup setup = resolver.withDetectorSettings(modelled, detector, load.rowSeconds(modelled), detectors);
            // Creating the detector now reports an unsuitable set-up before the other detectors have run for minutes.
            Detectors.create(detector, Scores.withoutThreshold(detector, setup));
            setups.put(detector, setup);
        }
        try (SimulationThreads threads = threadOptions.start(terminal)) {
            setups.forEach((detector, setup) -> {
                boolean learns = historySteps > 0 && detector.name().equals(Detectors.DEFAULT);
                evaluate(
                        detector,
                        learns ? learn(setup, clean, historySteps, threads) : setup,
                        clean,
                        scenarios,
                        threads);
            });
        }
        return GridVigil.FINISHED;
    }

    private int historySteps(boolean isOperated, boolean hasProfile) {
        if (history == null) {
            return isOperated && !hasProfile ? Field.SCANS_PER_DAY : 0;
        }
        OptionRange.require("--history", history, 0, MAX_HISTORY);
        if (history > 0 && !isOperated) {
            throw new BadInputException("--history is for a grid that is operated. Add --field or --effect.");
        }
        if (history > 0 && hasProfile) {
            throw new BadInputException("--history makes a profile, and --profile gives one. Leave one of them out.");
        }
        return history;
    }

    private Setup learn(Setup setup, Scenario clean, int steps, SimulationThreads threads) {
        threads.note("Calibrating " + Detectors.DEFAULT + " on a history of " + Text.count(steps, "step") + "...");
        return new Evaluator(threads.workers(), scenarioOptions.seed())
                .afterHistory(clean, setup, steps, threads::note);
    }

    private void evaluate(
            DetectorFactory detector,
            Setup requested,
            Scenario clean,
            Map<String, Scenario> scenarios,
            SimulationThreads threads) {
        long seed = scenarioOptions.seed();
        Setup setup = SetupResolver.withThreshold(
                requested,
                detector,
                (target, factory) -> new Calibrator(threads.workers(), seed, alarms).calibrate(clean, factory, target),
                remark -> threads.note("warning: " + remark));
        Evaluator evaluator = new Evaluator(threads.workers(), seed);
        EvaluationOutput lines =
                new EvaluationOutput(detector.name(), setup, evaluator.period(clean, detector, setup, alarms), horizon);
        Map<String, Evaluator.Outcome> outcomes = new LinkedHashMap<>();
        scenarios.forEach((attack, scenario) -> {
            Evaluator.Outcome outcome = evaluator.attack(scenario, detector, setup, trials, horizon);
            outcomes.put(attack, outcome);
            if (format == OutputFormat.JSONL) {
                parent.terminal().result(lines.json(attack, outcome).toString());
            }
        });
        if (format == OutputFormat.TEXT) {
            lines.table(outcomes).forEach(parent.terminal()::result);
        }
    }
}
