package org.gridvigil.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibrator;
import org.gridvigil.evaluation.Evaluator;
import org.gridvigil.evaluation.Scores;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gridvigil evaluate}. */
@Command(
        name = "evaluate",
        description = "Measures each detector's false-alarm period, and its delay and miss rate on each attack.")
final class EvaluateCommand implements Callable<Integer> {
    private static final List<String> PAPERS_ATTACKS = List.of("fdi", "jamming", "hybrid", "on-off", "small");
    private static final int MAX_TRIALS = 1_000_000;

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
    private ThreadOptions threadOptions;

    @Option(names = "--format", paramLabel = "FORMAT", description = "text or jsonl. Default: text.")
    private Format format = Format.TEXT;

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        Limits.require("--trials", trials, 2, MAX_TRIALS);
        Limits.require("--horizon", horizon, 1, MAX_TRIALS);
        Limits.require("--alarms", alarms, 1, MAX_TRIALS);
        List<DetectorFactory> detectors = detectorNames.isEmpty()
                ? List.of(detectorOptions.detector(null))
                : detectorNames.stream()
                        .map(name -> Detectors.named(name.strip()))
                        .toList();
        detectorOptions.shareAmong(detectors);
        detectorOptions.requireNoHistory();
        Setup watched =
                gridOptions.setup(gridOptions.channels(terminal::warn), detectorOptions.profile(), terminal::warn);
        Scenario clean = scenarioOptions.clean(watched);
        Map<String, Scenario> scenarios = new LinkedHashMap<>();
        (attacks.isEmpty() ? PAPERS_ATTACKS : attacks)
                .forEach(text -> scenarios.put(text, clean.with(Attack.parse(text))));
        Map<DetectorFactory, Setup> setups = new LinkedHashMap<>();
        for (DetectorFactory detector : detectors) {
            Setup setup = detectorOptions.apply(watched, detector, scenarioOptions.rowSeconds(watched, gridOptions));
            // A detector that refuses the set-up says so before the others have run for minutes.
            Detectors.create(detector, Scores.withoutThreshold(detector, setup));
            setups.put(detector, setup);
        }
        try (Pool pool = threadOptions.pool(terminal)) {
            setups.forEach((detector, setup) -> evaluate(detector, setup, clean, scenarios, pool));
        }
        return GridVigil.FINISHED;
    }

    private void evaluate(
            DetectorFactory detector, Setup asked, Scenario clean, Map<String, Scenario> scenarios, Pool pool) {
        long seed = scenarioOptions.seed();
        Setup setup = DetectorOptions.withThreshold(
                asked,
                detector,
                () -> new Calibrator(pool.workers(), seed, alarms).calibrate(clean, detector, asked),
                remark -> pool.note("warning: " + remark));
        Evaluator evaluator = new Evaluator(pool.workers(), seed);
        EvaluationLines lines =
                new EvaluationLines(detector.name(), setup, evaluator.period(clean, detector, setup, alarms), horizon);
        Map<String, Evaluator.Outcome> outcomes = new LinkedHashMap<>();
        scenarios.forEach((attack, scenario) -> {
            Evaluator.Outcome outcome = evaluator.attack(scenario, detector, setup, trials, horizon);
            outcomes.put(attack, outcome);
            if (format == Format.JSONL) {
                parent.terminal().result(lines.json(attack, outcome).toString());
            }
        });
        if (format == Format.TEXT) {
            lines.table(outcomes).forEach(parent.terminal()::result);
        }
    }
}
