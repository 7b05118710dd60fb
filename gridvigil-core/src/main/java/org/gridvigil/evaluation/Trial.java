package org.gridvigil.evaluation;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Finding;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/** One attacked run at a detector's real thresholds: its delay and, if wanted, how well it named the meters. */
record Trial(long delay, int named, int rightlyNamed, int attacked, int found, boolean onTime) {
    /** The finding is taken after this many steps of attack, or at its end if that is sooner. */
    private static final int NAMING_STEPS = 60;

    /** An estimated start within this many steps of the true one counts as on time. */
    private static final int SINCE_TOLERANCE = 2;

    static Trial run(Scenario scenario, long seed, Detector detector, long start, long lastStep, boolean withNaming) {
        Simulation simulation = scenario.start(seed);
        Optional<FieldAlarms> inField = FieldAlarms.of(scenario, simulation, detector);
        Set<String> attacked = new HashSet<>();
        long alarm = Long.MAX_VALUE;
        Finding finding = null;
        while (alarm == Long.MAX_VALUE
                ? simulation.step() < lastStep
                : withNaming && alarm >= start && simulation.step() < start + NAMING_STEPS - 1) {
            if (FieldAlarms.next(simulation, detector, inField)) {
                alarm = Math.min(alarm, simulation.step());
            }
            if (withNaming && detector instanceof Diagnoser diagnoser) {
                simulation.planted().forEach(planted -> attacked.add(planted.id()));
                Optional<Finding> first = inField.map(FieldAlarms::unexplained).orElseGet(diagnoser::findings).stream()
                        .min(Comparator.comparing(Finding::kind));
                finding = first.orElse(finding);
            }
        }
        List<Accusation> accused = finding == null
                ? List.of()
                : inField.isPresent() ? inField.get().unexplainedMeters(finding) : finding.meters();
        Map<Object, Boolean> claims = new HashMap<>();
        accused.forEach(one -> claims.merge(
                one.group() > 0 ? one.group() : one.meter(),
                attacked.contains(one.meter().id()),
                Boolean::logicalOr));
        return new Trial(
                alarm - start,
                claims.size(),
                Collections.frequency(claims.values(), true),
                attacked.size(),
                (int) accused.stream()
                        .filter(one -> attacked.contains(one.meter().id()))
                        .count(),
                finding != null && Math.abs(finding.since() - start) <= SINCE_TOLERANCE);
    }
}
