package org.gridvigil.evaluation;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Finding;
import org.gridvigil.simulation.Simulation;

/** One attacked run at a detector's real thresholds: its delay and, if wanted, how well it named the meters. */
record Trial(long delay, int named, int rightlyNamed, int attacked, int found, boolean onTime) {
    /** The finding is taken after this many steps of attack, or at its end if that is sooner. */
    private static final int NAMING_STEPS = 60;

    /** An estimated start within this many steps of the true one counts as on time. */
    private static final int SINCE_TOLERANCE = 2;

    static Trial run(Simulation simulation, Detector detector, long start, long lastStep, boolean withNaming) {
        Set<String> attacked = new HashSet<>();
        long alarm = Long.MAX_VALUE;
        Finding finding = null;
        while (alarm == Long.MAX_VALUE
                ? simulation.step() < lastStep
                : withNaming && alarm >= start && simulation.step() < start + NAMING_STEPS - 1) {
            if (detector.update(simulation.next())) {
                alarm = Math.min(alarm, simulation.step());
            }
            if (withNaming && detector instanceof Diagnoser diagnoser) {
                simulation.planted().forEach(planted -> attacked.add(planted.id()));
                finding = diagnoser.findings().stream()
                        .min(Comparator.comparing(Finding::kind))
                        .orElse(finding);
            }
        }
        List<Accusation> accused = finding == null ? List.of() : finding.meters();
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
