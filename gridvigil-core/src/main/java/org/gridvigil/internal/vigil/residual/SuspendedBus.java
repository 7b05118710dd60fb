package org.gridvigil.internal.vigil.residual;

import org.gridvigil.detect.Archive;
import org.gridvigil.internal.estimation.FittedState;

/** A bus whose equations are left out of the fit, and the injection that the meters have shown there since. */
final class SuspendedBus {
    /** Nats. The evidence at which a load is reported. Noise alone gives it less than once in 10¹⁰ suspensions. */
    private static final double REPORT_EVIDENCE = 25;

    /** Steps. A fault is over sooner, and so is a switching or a redispatch that devices scan at different times. */
    private static final int MIN_REPORTED_STEPS = 12;

    /** Nats. The evidence for no injection at which the equations are used again. */
    private static final double RELEASE_EVIDENCE = 12;

    /** Standard deviations. The release tests against a load of at least this size, so that it comes in the end. */
    private static final double MIN_TESTED_LOAD = 0.5;

    /** Standard deviations. It tests against no larger one, so that a load that halves is not taken to be gone. */
    private static final double MAX_TESTED_LOAD = 3;

    /** The equations' rows: P, and for AC also Q. */
    private final int[] rows;

    private final double[] scoreSums;
    private final double[] scores;
    private long suspendedAt;
    private long onset;
    private long frames;
    private double release;
    private boolean reported;

    SuspendedBus(int[] rows, long suspendedAt, long onset) {
        this.rows = rows.clone();
        this.suspendedAt = suspendedAt;
        this.onset = onset;
        scoreSums = new double[rows.length];
        scores = new double[rows.length];
    }

    /** Takes a frame's final fit, and returns whether the injection is zero again. */
    boolean follow(FittedState fit, int framesPerStep) {
        double squares = 0;
        double product = 0;
        for (int index = 0; index < rows.length; index++) {
            scores[index] = -fit.residuals()[rows[index]] / Math.sqrt(fit.gain().fitVariance(rows[index]));
            if (!Double.isFinite(scores[index])) {
                return false;
            }
        }
        frames++;
        for (int index = 0; index < rows.length; index++) {
            squares += scoreSums[index] * scoreSums[index];
            product += scoreSums[index] * scores[index];
            scoreSums[index] += scores[index];
        }
        if (squares > 0) {
            // ℓ = m²/2 − m z for no load against one of size m, with z taken along the load seen so far
            double size = Math.max(MIN_TESTED_LOAD, Math.min(MAX_TESTED_LOAD, Math.sqrt(squares) / (frames - 1)));
            release = Math.max(0, release + size * size / 2 - size * product / Math.sqrt(squares));
            reported |= frames >= (long) MIN_REPORTED_STEPS * framesPerStep
                    && release == 0
                    && squares / (2 * frames) > REPORT_EVIDENCE;
        }
        return release > RELEASE_EVIDENCE;
    }

    int[] rows() {
        return rows;
    }

    long suspendedAt() {
        return suspendedAt;
    }

    long onset() {
        return onset;
    }

    boolean isReported() {
        return reported;
    }

    /** Saves this bus and returns it, or returns the one that was saved. */
    SuspendedBus archive(Archive archive) {
        int count = archive.keep(rows.length);
        SuspendedBus kept = archive.isRestoring() ? new SuspendedBus(new int[count], 0, 0) : this;
        archive.keep(kept.rows);
        archive.keep(kept.scoreSums);
        kept.suspendedAt = archive.keep(suspendedAt);
        kept.onset = archive.keep(onset);
        kept.frames = archive.keep(frames);
        kept.release = archive.keep(release);
        kept.reported = archive.keep(reported);
        return kept;
    }
}
