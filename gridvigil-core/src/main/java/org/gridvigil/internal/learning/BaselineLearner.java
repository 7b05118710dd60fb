package org.gridvigil.internal.learning;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Defect;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.estimation.ZeroInjections;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.meter.Site;

/**
 * Learns a baseline from an attack-free history, in rounds. Each round fits every row, follows the controls that move,
 * sets the events aside, rescales the meters' σ, and then improves the corrections. Not thread-safe.
 */
public final class BaselineLearner {
    /** The most rounds in which gross errors may still change. A reactance that is ten times too large needs four. */
    private static final int MAX_ROUGH_ROUNDS = 4;

    /** Gross errors have settled when no step changes a value by more than this share. */
    private static final double SETTLED_STEP = 0.15;

    /** The rounds after that. Noise and corrections depend on each other, so one is not enough. */
    private static final int FINE_ROUNDS = 2;

    /** Further rounds while steps are still large, as when a very noisy meter has just lost its weight. */
    private static final int MAX_EXTRA_ROUNDS = 3;

    /** The operating points are this over the cube root of the buses, because a step's cost grows with their cube. */
    private static final double POINTS_SCALE = 60;

    /** The fewest operating points. Only different loads can tell a meter's gain from its offset. */
    private static final int MIN_POINTS = 3;

    /** The most operating points. More would describe a day's loads hardly better. */
    private static final int MAX_POINTS = 16;

    /** A meter with this many times the usual noise does not follow the grid, and is left out. */
    private static final double USELESS_NOISE = 15;

    /** The same for a meter that never changed its reading. */
    private static final double STUCK_NOISE = 2;

    /**
     * What some rows of a history show.
     *
     * @param events the rows with an event, which was left out where it reached
     * @param spikes those of them in which one meter was wrong for one scan
     * @param drifts each meter's largest mean residual over a stretch of the rows that were new, in standard
     *     deviations, before anything was learned from them
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Learned(Baseline baseline, BitSet events, BitSet spikes, List<Defect> worklist, double[] drifts) {}

    /** A pass, with the moving controls followed and the events found. */
    private record Round(HistoryPass pass, EventWindows events, OperatingPoint mean, GainMatrix gain) {}

    private final Setup stated;
    private final List<Site> equations;
    private final ScreenedHistory history;
    private final Corrections corrections = new Corrections();
    private final NoiseLevels noise;
    private final ControlPaths paths;
    private final CorrectionFit fit;
    private int learnedRows;

    /** {@code gaps} holds the rows that follow a gap in time. */
    public BaselineLearner(Setup stated, List<double[]> rows, BitSet gaps) {
        this.stated = stated;
        equations = ZeroInjections.of(stated);
        history = new ScreenedHistory(stated, rows, gaps);
        noise = new NoiseLevels(stated.meters(), history);
        paths = new ControlPaths(stated, history, corrections);
        fit = new CorrectionFit(stated, corrections, noise, paths);
    }

    /** Learns from so many of the first rows, starting from what has been learned so far. */
    public Learned learn(int rows) {
        for (int count = 0; learnedRows == 0 && count < MAX_ROUGH_ROUNDS && fit.largestStep() > SETTLED_STEP; count++) {
            Round round = examine(rows, false);
            // The first fits had every control where the file has it, so their states are no place to linearise at.
            improve(count == 0 && !paths.estimated().isEmpty() ? examine(rows, false) : round, false);
        }
        history.learnBands(stated, corrections::gain);
        dropContradictedEquations();
        Round round = examine(rows, true);
        double[] drifts = round.events.residuals(noise.meters()).stream()
                .mapToDouble(series -> NoiseStatistics.drift(series, learnedRows, rows))
                .toArray();
        // More rows change an earlier result so little that one round takes them in.
        int rounds = learnedRows == 0 ? FINE_ROUNDS : 1;
        learnedRows = rows;
        for (int count = 0;
                count < rounds || (count < rounds + MAX_EXTRA_ROUNDS && fit.largestStep() > 2 * SETTLED_STEP);
                count++) {
            improve(round, true);
            round = examine(rows, true);
        }
        return describe(round, drifts);
    }

    private Learned describe(Round last, double[] drifts) {

        List<SeriesStatistics> residuals = last.events.residuals(noise.meters());
        RoutineStatistics routine = new RoutineStatistics(last.pass, last.events, last.gain, noise);
        Baseline corrected = corrections.baseline(stated, noise);
        return new Learned(
                new Baseline(
                        new NoiseStatistics(last.pass, residuals, routine, noise).habits(stated.meters(), corrected),
                        corrected.branches(),
                        last.pass.blocks.stream()
                                .mapToInt(block -> block.fitted)
                                .sum(),
                        routine.routine(paths)),
                last.events.rows(),
                routine.spikeRows(),
                new Worklist(stated, last.pass, last.mean, corrections, noise).of(fit.grossErrors(), paths, residuals),
                drifts);
    }

    /** A load changes with time, and draws both kinds of power, so both equations of its bus go. */
    private void dropContradictedEquations() {
        fit.grossErrors().stream()
                .filter(error -> error.parameter().kind() == Parameter.Kind.LOAD)
                .map(error -> equations
                        .get(error.parameter().element() - noise.meters())
                        .bus())
                .forEach(bus -> IntStream.range(0, equations.size())
                        .filter(index -> equations.get(index).bus() == bus)
                        .forEach(index -> noise.leaveOut(noise.meters() + index)));
    }

    private void improve(Round round, boolean settled) {
        noise.rescale(round.events.residuals(noise.meters()), round.mean, round.gain, settled);
        for (int meter = 0; meter < noise.meters() && settled; meter++) {
            if (noise.sigma(meter)
                    > noise.usualSigma(meter) * (history.isConstant(meter) ? STUCK_NOISE : USELESS_NOISE)) {
                noise.leaveOut(meter);
                corrections.set(new Parameter(Parameter.Kind.GAIN, meter), 0);
                corrections.set(new Parameter(Parameter.Kind.OFFSET, meter), 0);
            }
        }
        int points =
                (int) Math.round(POINTS_SCALE / Math.cbrt(stated.grid().buses().size()));
        fit.improve(
                round.pass,
                OperatingPoint.of(round.pass, Math.max(MIN_POINTS, Math.min(MAX_POINTS, points)), noise.meters()),
                round.events,
                settled);
    }

    private Round examine(int rows, boolean settled) {
        CorrectedSetup corrected = new CorrectedSetup(
                stated.toBuilder().baseline(corrections.baseline(stated, noise)).build(), equations);
        HistoryPass pass = new HistoryPass(corrected, history, rows, noise, paths, corrections);
        if (!settled) {
            pass.distrustGrossMeters();
        }
        pass.fitRows();
        if (pass.blocks.isEmpty()) {
            throw new BadInputException(
                    "no row of the history fits any state of the grid. Check the grid, the units and the signs.");
        }
        OperatingPoint mean = new OperatingPoint(pass, pass.blocks);
        GainMatrix gain = mean.usualGain();
        // A move that is not yet known looks like an event, and an event like a move. So the moves are sought twice.
        PathSearch search = new PathSearch(pass, mean, gain, paths, noise.usualLongRunFactor());
        search.run(EventWindows.none(pass), false);
        EventWindows events = EventWindows.in(pass);

        if (!paths.estimated().isEmpty()) {
            search.run(events, settled);
            events = EventWindows.in(pass);
            search.noteUnexplainedMoves(events);
        }
        return new Round(pass, events, mean, gain);
    }
}
