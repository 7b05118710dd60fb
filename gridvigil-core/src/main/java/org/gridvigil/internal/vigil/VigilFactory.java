package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.vigil.detection.ChangeDetector;
import org.gridvigil.internal.vigil.detection.FalseAlarmBudget;
import org.gridvigil.internal.vigil.detection.TestBank;
import org.gridvigil.internal.vigil.detection.TestName;
import org.gridvigil.internal.vigil.identify.BadDataIdentifier;
import org.gridvigil.internal.vigil.identify.HypothesisKind;
import org.gridvigil.internal.vigil.identify.Identifier;
import org.gridvigil.internal.vigil.identify.RecoveryIdentifier;
import org.gridvigil.internal.vigil.identify.StaleDeviceIdentifier;
import org.gridvigil.internal.vigil.report.Reporter;
import org.gridvigil.internal.vigil.residual.Fitter;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.ResidualModel;
import org.gridvigil.internal.vigil.screen.Screen;
import org.gridvigil.internal.vigil.track.Tracker;
import org.gridvigil.meter.Site;

/** Makes the default detector. */
public record VigilFactory() implements DetectorFactory {
    @Override
    public String name() {
        return "vigil";
    }

    @Override
    public Set<String> parameters() {
        return Set.of("h", "gamma");
    }

    @Override
    public boolean needsCalibration() {
        return false;
    }

    @Override
    public Detector create(Setup setup) {
        return create(setup, ModelParts::leastSquares);
    }

    /** Puts the stages together around a residual model. */
    static Diagnoser create(Setup stated, ModelParts.Factory models) {
        return new VigilDetector(stated, equations -> pipeline(stated, equations, models));
    }

    private static Pipeline pipeline(Setup stated, List<Site> equations, ModelParts.Factory models) {
        CorrectedSetup corrected = new CorrectedSetup(stated, equations);
        Setup setup = corrected.setup();
        MeterTolerances tolerances = new MeterTolerances(setup);
        FalseAlarmBudget budget = new FalseAlarmBudget(setup, tolerances);
        ModelParts parts = models.create(corrected, tolerances, budget);
        ResidualModel model = parts.model();

        Screen screen = new Screen(
                corrected, budget.period(), budget.share(TestName.FROZEN_VALUE), budget.share(TestName.SILENCE));
        Fitter fitter = new Fitter(setup, model, tolerances);
        TestBank bank = new TestBank(
                setup, model.nominalSensitivity(), model.residuals().minRedundancy(), tolerances, budget);
        List<HypothesisKind> kinds = new ArrayList<>(parts.causes());
        kinds.add(new StaleDeviceIdentifier(tolerances));
        kinds.add(new RecoveryIdentifier(tolerances));
        kinds.add(new BadDataIdentifier(tolerances));
        return new Pipeline(
                screen,
                fitter,
                new ChangeDetector(bank, parts.movement(), screen.rowsPerFrame()),
                new Identifier(kinds),
                new Tracker(setup, tolerances, model::unobservedBuses, fitter),
                parts.recovery(),
                new Reporter(stated, setup));
    }
}
