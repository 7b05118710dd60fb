package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.SAME_ONSET_FRAMES;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gridvigil.internal.vigil.detection.Alarm;
import org.gridvigil.internal.vigil.residual.FittedFrame;

/**
 * While a meter is absent, a suspect may tie with its alternative, and the fit may drop the wrong one of the two. The
 * meter's return then raises an alarm. That is no new attack, but the evidence that settles the old one.
 */
final class ReturningMeters {
    private ReturningMeters() {}

    /** Returns the alarm, dated back to the latest set if that has a tie and the alarm began with a meter's return. */
    static Alarm redate(Alarm alarm, List<SuspectSet> sets, FittedFrame fit, int meters) {
        if (sets.isEmpty()) {
            return alarm;
        }
        SuspectSet set = sets.get(sets.size() - 1);
        long lastAbsent = alarm.onset() - SAME_ONSET_FRAMES - 1;
        boolean settles = set.onset() >= fit.oldestFrame()
                && set.onset() <= lastAbsent
                && set.suspects().stream()
                        .anyMatch(suspect -> !suspect.alternatives().isEmpty())
                && IntStream.range(0, meters)
                        .anyMatch(meter -> fit.sample(fit.number(), meter).isPresent()
                                && LongStream.rangeClosed(set.onset(), lastAbsent)
                                        .allMatch(frame ->
                                                fit.sample(frame, meter).isEmpty()));
        return settles ? new Alarm(alarm.tests(), set.onset(), alarm.gridWide(), alarm.pointsAtMeter(), false) : alarm;
    }
}
