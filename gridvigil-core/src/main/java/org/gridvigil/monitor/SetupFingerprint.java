package org.gridvigil.monitor;

import java.util.List;
import java.util.Set;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.checkpoint.Format1Baseline;
import org.gridvigil.internal.model.Fingerprint;
import org.gridvigil.meter.Meter;

/** The digest by which a checkpoint knows the set-up and the detector that it was saved with. */
final class SetupFingerprint {
    private SetupFingerprint() {}

    /** Returns the digest that format 2 stores. It has the bits of each number, so it is the same on every Java. */
    static String of(Setup setup, String detector) {
        return digest(
                setup, detector, setup.baseline().map(SetupFingerprint::digest).orElse(""));
    }

    /** Returns the digests that format 1 may have stored. */
    static List<String> ofFormat1(Setup setup, String detector) {
        return setup.baseline().map(Format1Baseline::texts).orElse(List.of("")).stream()
                .map(baseline -> digest(setup, detector, baseline))
                .toList();
    }

    /** Both formats store this, so nothing may be added to it for a set-up that they can have. */
    private static String digest(Setup setup, String detector, String baseline) {
        Fingerprint print = new Fingerprint()
                .add(Fingerprint.of(setup.grid()))
                .add(Fingerprint.of(setup.meters()))
                .add(setup.model().label())
                .add(detector)
                .add(
                        setup.samples(),
                        setup.processSigma().orElse(-1),
                        setup.transition().isPresent() ? 1 : 0)
                .add(baseline);
        for (Meter meter : setup.meters()) {
            // A device is left out, because a PMU's columns have one without the user having stated it.
            if (meter.telemetry().deadband() > 0 || meter.telemetry().accuracy() > 0) {
                print.add(meter.id())
                        .add(meter.telemetry().deadband(), meter.telemetry().accuracy());
            }
        }
        setup.parameters().forEach((name, value) -> print.add(name).add(value));
        return print.digest();
    }

    private static String digest(Baseline baseline) {
        Fingerprint print = new Fingerprint().add(Long.toString(baseline.rows()));
        baseline.meters().forEach((id, meter) -> {
            Baseline.Residual residual = meter.residual();
            print.add(id).add(meter.offset(), meter.gain(), meter.sigma(), meter.movement());
            print.add(
                    residual.correlation(),
                    residual.innovation(),
                    residual.memory(),
                    residual.slack(),
                    residual.spike());
        });
        baseline.branches()
                .forEach((name, branch) ->
                        print.add(name).add(branch.resistance(), branch.reactance(), branch.charging(), branch.tap()));
        // A profile of version 1 knows no routine, and its checkpoints must keep their digest.
        if (!baseline.routine().equals(Baseline.Routine.NONE)) {
            add(baseline.routine(), print);
        }
        return print.digest();
    }

    private static void add(Baseline.Routine routine, Fingerprint print) {
        print.add(
                routine.largestSpike(),
                routine.deadbands().size(),
                routine.largestMoves().size());
        routine.deadbands().forEach((id, band) -> print.add(id).add(band));
        routine.largestMoves()
                .forEach((quantity, move) -> print.add(quantity.symbol()).add(move));
        for (Set<String> names : List.of(
                routine.movingControls(), routine.leftOut(), routine.unlearnedMeters(), routine.unlearnedBranches())) {
            print.add(names.size());
            names.forEach(print::add);
        }
    }
}
