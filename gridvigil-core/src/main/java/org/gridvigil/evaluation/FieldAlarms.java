package org.gridvigil.evaluation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Finding;
import org.gridvigil.grid.Grid;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.FieldEvent;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/**
 * Decides what counts as an alarm on an operated grid. A detector is right to report a split bus, a silent device or a
 * broken meter, so such a finding is neither a false alarm nor the detection of an attack. Not thread-safe.
 */
final class FieldAlarms {
    /** Steps. A finding this soon after an event is put down to it. A status lags by 3, and a silence takes about 10 to show. */
    private static final int GRACE = 10;

    private static final Set<FieldEffect> ACTIONS =
            Set.of(FieldEffect.BREAKERS, FieldEffect.BUS_SPLITS, FieldEffect.REDISPATCH);

    private final Simulation simulation;
    private final Grid grid;

    /** The last step of each event that is going on, or has only just ended. */
    private final Map<FieldEvent, Long> recent = new HashMap<>();

    /** The keys of the findings that only say that the plant is not as stated, from the start. */
    private final Set<Long> opening = new HashSet<>();

    private Set<FieldEvent> actions = Set.of();
    private long lastAction = -GRACE - 1;

    /** The keys of the findings, and the meters in them, that were open in the step before. */
    private Set<Object> known = Set.of();

    private List<Finding> unexplained = List.of();

    private FieldAlarms(Simulation simulation, Grid grid) {
        this.simulation = simulation;
        this.grid = grid;
    }

    /** Returns a judge for one run. It is empty unless the grid is operated and the detector says what it has found. */
    static Optional<FieldAlarms> of(Scenario scenario, Simulation simulation, Detector detector) {
        return scenario.field()
                .filter(field -> detector instanceof Diagnoser)
                .map(field -> new FieldAlarms(simulation, scenario.setup().grid()));
    }

    /** Gives a detector the next step, and returns whether that counts as an alarm. */
    static boolean next(Simulation simulation, Detector detector, Optional<FieldAlarms> inField) {
        boolean fired = detector.update(simulation.next());
        return inField.map(judge -> judge.update(((Diagnoser) detector).findings()))
                .orElse(fired);
    }

    /** Takes the findings after a step, and returns whether they hold anything new that the field does not explain. */
    boolean update(List<Finding> findings) {
        long step = simulation.step();
        simulation.events().forEach(event -> recent.put(event, step));
        recent.values().removeIf(last -> last < step - GRACE);
        Set<FieldEvent> present = simulation.events().stream()
                .filter(event -> ACTIONS.contains(event.effect()))
                .collect(Collectors.toSet());
        lastAction = present.equals(actions) ? lastAction : step;
        actions = present;

        Set<Object> claims = new HashSet<>();
        List<Finding> open = new ArrayList<>();
        boolean alarm = false;
        for (Finding finding : findings) {
            List<Object> own = new ArrayList<>();
            if (finding.meters().isEmpty()) {
                own.add(finding.key());
                if (!known.contains(finding.key())
                        && finding.kind() == Finding.Kind.ATTACK
                        && finding.since() <= GRACE
                        && simulation.planted().isEmpty()) {
                    opening.add(finding.key());
                }
            }
            unexplainedMeters(finding)
                    .forEach(accused -> own.add(accused.meter().id()));
            if (!own.isEmpty() && !isExplained(finding, step)) {
                open.add(finding);
                alarm |= !known.containsAll(own);
            }
            claims.addAll(own);
        }
        known = claims;
        unexplained = open;
        return alarm;
    }

    /** Returns the findings of the last step that the field does not explain. */
    List<Finding> unexplained() {
        return unexplained;
    }

    /** Returns a finding's meters, without those that are really faulty and without their groups. */
    List<Accusation> unexplainedMeters(Finding finding) {
        Predicate<Accusation> isFaulty = finding.kind() == Finding.Kind.DATA_LOSS
                ? accused -> isRecent(
                                FieldEffect.SILENT_DEVICES, accused.meter().device(grid))
                        || isRecent(FieldEffect.STALE_DEVICES, accused.meter().device(grid))
                : accused -> isRecent(FieldEffect.BROKEN_METERS, accused.meter().id());
        Set<Integer> groups = finding.meters().stream()
                .filter(isFaulty)
                .map(Accusation::group)
                .filter(group -> group > 0)
                .collect(Collectors.toSet());
        return finding.meters().stream()
                .filter(accused -> !isFaulty.test(accused) && !groups.contains(accused.group()))
                .toList();
    }

    private boolean isRecent(FieldEffect effect, String where) {
        return recent.keySet().stream()
                .anyMatch(event -> event.effect() == effect && event.where().equals(where));
    }

    private boolean isExplained(Finding finding, long step) {
        return switch (finding.kind()) {
            case ATTACK -> finding.meters().isEmpty() && opening.contains(finding.key());
            case DATA_LOSS -> false;
            case MOVEMENT -> step - lastAction <= GRACE;
            case TOPOLOGY ->
                finding.cause().equals(Optional.of(Finding.Cause.PARAMETER))
                        ? finding.since() <= GRACE
                        : recent.keySet().stream().anyMatch(event -> isAt(event, finding));
        };
    }

    private static boolean isAt(FieldEvent event, Finding finding) {
        return (event.effect() == FieldEffect.BREAKERS && finding.branches().contains(event.where()))
                || (event.effect() == FieldEffect.BUS_SPLITS && finding.buses().contains(event.where()));
    }
}
