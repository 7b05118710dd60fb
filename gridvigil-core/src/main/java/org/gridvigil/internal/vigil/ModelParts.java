package org.gridvigil.internal.vigil;

import java.util.List;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.vigil.detection.FalseAlarmBudget;
import org.gridvigil.internal.vigil.detection.MovementDetector;
import org.gridvigil.internal.vigil.detection.StateJumpDetector;
import org.gridvigil.internal.vigil.identify.BusSplitIdentifier;
import org.gridvigil.internal.vigil.identify.ControlMoveIdentifier;
import org.gridvigil.internal.vigil.identify.FlowDirectionIdentifier;
import org.gridvigil.internal.vigil.identify.HypothesisKind;
import org.gridvigil.internal.vigil.identify.TopologyErrorIdentifier;
import org.gridvigil.internal.vigil.recover.GridRecovery;
import org.gridvigil.internal.vigil.recover.Recovery;
import org.gridvigil.internal.vigil.residual.LeastSquaresModel;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.ResidualModel;

/**
 * A residual model, with the parts of the later stages that depend on what its state is. All else in the pipeline is the
 * same for every model.
 *
 * @param causes the kinds of hypothesis that the model adds to bad meters
 */
record ModelParts(ResidualModel model, MovementDetector movement, List<HypothesisKind> causes, Recovery recovery) {
    /** Returns the parts for a grid with known impedances. */
    static ModelParts leastSquares(CorrectedSetup corrected, MeterTolerances tolerances, FalseAlarmBudget budget) {
        Setup setup = corrected.setup();
        Layout layout = new Layout(setup, Layout.Origin.SHARED_CLOCK);
        LeastSquaresModel model = new LeastSquaresModel(setup, layout, tolerances);
        return new ModelParts(
                model,
                new StateJumpDetector(setup, model.fittedState(), budget),
                List.of(
                        new FlowDirectionIdentifier(setup, layout),
                        new TopologyErrorIdentifier(setup, layout),
                        new ControlMoveIdentifier(setup, layout, tolerances),
                        new BusSplitIdentifier(setup, layout, tolerances)),
                new GridRecovery(corrected, model));
    }

    /** Makes the parts for a set-up. */
    @FunctionalInterface
    interface Factory {
        ModelParts create(CorrectedSetup corrected, MeterTolerances tolerances, FalseAlarmBudget budget);
    }
}
