package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.CONTROL_START_FRAMES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_METERS_BESIDE_A_MOVE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_ROUTINE_PREFERENCE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.START_ERROR_STEPS;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.model.ControlCatalog;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.NetworkEvidence;
import org.jspecify.annotations.Nullable;

/**
 * The hypothesis that taps, phase shifters or shunts have moved. It answers the routine questions about single controls,
 * and looks at all controls near the largest residuals after an alarm.
 */
public final class ControlMoveIdentifier implements HypothesisKind {
    /** The first frames. The grid file's positions may be days old, so a control that is found then may be anywhere. */
    public static final int START_FRAMES = CONTROL_START_FRAMES;

    private final Layout layout;
    private final MeterTolerances tolerances;
    private final ControlCatalog catalog;

    private final Set<Place> movedInHistory;

    /** Work space, which is large and is made on first use. */
    private @Nullable MeasurementModel model;

    private @Nullable Boolean anyControl;

    /** Takes the set-up with its baseline's corrections, and its layout. */
    public ControlMoveIdentifier(Setup setup, Layout layout, MeterTolerances tolerances) {
        this.layout = layout;
        this.tolerances = tolerances;
        catalog = new ControlCatalog(setup);

        movedInHistory = catalog.movedInHistory(setup);
    }

    @Override
    public Optional<Hypothesis> propose(Inquiry inquiry, EvidenceWindow evidence) {
        NetworkEvidence network = evidence.network().orElse(null);
        if (network == null || inquiry instanceof Inquiry.OfMeters) {
            return Optional.empty();
        }
        if (inquiry instanceof Inquiry.OfControls ofControls) {
            MeanResiduals residuals = new MeanResiduals(evidence, ofControls.ignoredMeters(), tolerances);
            return Optional.of(answer(ofControls.questions(), residuals, directions(evidence, network, residuals)));
        }
        if (inquiry instanceof Inquiry.OfFirstPositions first) {
            MeanResiduals residuals = new MeanResiduals(evidence, first.ignoredMeters(), tolerances);
            ControlDirections controls = directions(evidence, network, residuals);
            long since = evidence.residuals().oldest();
            JointPositions joint = new JointPositions(
                    residuals,
                    controls,
                    controls.forJointEstimate(true),
                    residuals.mean(since),
                    since,
                    START_ERROR_STEPS);
            return Optional.of(new Hypothesis.MovedControls(joint.estimate(since), true, 0));
        }
        anyControl = anyControl == null ? !catalog.all().isEmpty() : anyControl;
        if (!anyControl || !(inquiry instanceof Inquiry.OfNetwork ofNetwork)) {
            return Optional.empty();
        }
        MeanResiduals residuals = new MeanResiduals(evidence, ofNetwork.ignoredMeters(), tolerances)
                .allowingFor(ofNetwork.own(), inquiry.onset());
        long onset = Math.max(inquiry.onset(), evidence.residuals().oldest());
        return new AlarmedControls(residuals, directions(evidence, network, residuals), onset)
                .explain(tolerances.isRough());
    }

    private ControlDirections directions(EvidenceWindow evidence, NetworkEvidence network, MeanResiduals residuals) {
        model = model == null ? layout.newModel() : model;
        model.setClosed(network::isClosed);
        model.adopt(network.settings());
        Set<Place> moved = new HashSet<>(movedInHistory);
        network.settings().positions().forEach((place, position) -> {
            if (place.kind() != Control.Kind.SHIFT
                    || position != place.kind().statedIn(layout.grid(), place.element())) {
                moved.add(place);
            }
        });
        return new ControlDirections(
                catalog,
                model,
                residuals,
                network.state(),
                moved,
                evidence.learned().biases().length > 0);
    }

    /** A move that is judged again and no longer pays for itself is taken back. */
    private Hypothesis answer(
            List<Inquiry.ControlQuestion> questions, MeanResiduals residuals, ControlDirections controls) {
        ControlSearch search = new ControlSearch(residuals, controls, MAX_ROUTINE_PREFERENCE);
        boolean atStart = residuals.window().newest() <= START_FRAMES;
        List<Hypothesis.Move> moves = new ArrayList<>();
        double score = 0;
        for (Inquiry.ControlQuestion question : questions) {
            Place place = question.place();
            boolean isNew = question.since() == 0;
            if (!controls.isSeen(place)
                    || (!isNew && question.since() < residuals.window().oldest())) {
                continue;
            }
            long since = isNew ? search.onset(place) : question.since();
            double from = isNew ? controls.position(place) : question.from();
            boolean anySize = question.anySize() || since <= START_FRAMES;
            ControlSearch.Prior prior = anySize
                    ? ControlSearch.Prior.UNKNOWN
                    : isNew ? ControlSearch.Prior.ROUTINE : ControlSearch.Prior.REVIEWED;
            ControlSearch.Result result = search.around(
                    new ControlSearch.Candidate(place, from, prior),
                    since,
                    atStart ? ControlSearch.Prior.UNKNOWN : ControlSearch.Prior.ROUTINE);
            List<Hypothesis.Move> own = result.moves().stream()
                    .filter(move -> move.place().equals(place))
                    .toList();
            boolean plain = result.badMeters() <= MAX_METERS_BESIDE_A_MOVE
                    && (anySize
                            || result.moves().stream()
                                    .allMatch(move -> controls.isRoutine(
                                            move,
                                            move.place().equals(place) ? from : controls.position(move.place()))));
            List<Hypothesis.Move> found = new ArrayList<>(plain ? result.moves() : isNew ? List.of() : own);
            found.removeIf(move ->
                    (isNew || !move.place().equals(place)) && move.position() == controls.position(move.place()));
            if (!isNew && own.isEmpty()) {
                found.add(Hypothesis.Move.to(place, from, since, 0));
            }
            search.accept(found);
            moves.addAll(found);
            score += found.isEmpty() ? 0 : result.score();
        }
        return new Hypothesis.MovedControls(moves, false, score);
    }
}
