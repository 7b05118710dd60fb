package org.gridvigil.io.internal.run;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.HistoryCalibrator;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.output.WorklistText;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.OpenRecording;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.wording.internal.Setting;

/** Attack-free rows in memory, from which a profile is learned. Of very many, the last are kept. */
public final class History {
    /** Learning takes about 32 bytes of memory for each reading, so this many take about 640 MB. */
    private static final long MAX_READINGS = 20_000_000;

    private final String name;
    private final InputFiles inputs;
    private final DetectorFactory detector;
    private final Setup setup;
    private final List<Channel> channels;
    private final Deque<double[]> rows = new ArrayDeque<>();
    private final Deque<Boolean> followsGap = new ArrayDeque<>();
    private List<ExcludedWindow> windows = List.of();
    private String lastTime = "";
    private double[] lastRow = {};
    private long addedRows;
    private long repeatedRows;
    private long excludedRows;

    /** {@code name} says in messages where the rows come from. */
    History(String name, InputFiles inputs, DetectorFactory detector, Setup setup, List<Channel> channels) {
        this.name = name;
        this.inputs = inputs;
        this.detector = detector;
        this.setup = setup;
        this.channels = channels;
        Detectors.requireKnownParameters(detector, setup);
    }

    /** Reads a recording with the set-up that watching it would have, but for the rows in some windows. */
    public static History read(Path file, InputFiles inputs, List<String> excluded) {
        SetupResolver resolver = new SetupResolver(inputs);
        DetectorFactory detector = resolver.detector();
        if (!detector.name().equals(Detectors.DEFAULT)) {
            throw new BadInputException(
                    detector.name() + " assumes white Gaussian noise, and cannot learn from a history. Use "
                            + Setting.DETECTOR.with(Detectors.DEFAULT)
                            + ", or leave out the history to calibrate by simulation.");
        }
        try (OpenRecording recording = inputs.openRecording(file)) {
            Setup setup = resolver.withDetectorSettings(
                    resolver.modelSetup(recording.channels()), detector, inputs.rowSeconds(recording::rowSeconds));
            History history = new History(file.toString(), inputs, detector, setup, recording.channels());
            history.windows = excluded.stream()
                    .map(text -> new ExcludedWindow(text, recording.table()::stamp))
                    .toList();
            UnitWarnings unitWarnings = new UnitWarnings(setup, recording.channels(), inputs);
            recording.recording().forEach((time, row, afterGap) -> {
                unitWarnings.add(row);
                history.add(time, row, afterGap);
            });
            unitWarnings.finish();
            history.windows.forEach(ExcludedWindow::requireMatched);
            if (history.repeatedRows > 0) {
                inputs.warnings()
                        .accept(file + ": leaving out " + Text.count(history.repeatedRows, "row")
                                + " with the same time and values as the row before.");
            }
            if (history.addedRows > history.maxRows()) {
                inputs.warnings()
                        .accept(file + ": learning from the last " + Text.count(history.maxRows(), "row")
                                + " only, and counting rows from there.");
            }
            return history;
        }
    }

    /** As in a monitor, a row that is sent again counts once. Its noise would otherwise be learned as correlated. */
    void add(String time, double[] row, boolean afterGap) {
        if (!time.isEmpty() && time.equals(lastTime) && Arrays.equals(row, lastRow)) {
            repeatedRows++;
            return;
        }
        lastTime = time;
        lastRow = row.clone();
        addedRows++;
        // Every window is asked, so that each knows whether it has covered a row.
        boolean excluded = windows.stream()
                        .filter(window -> window.covers(addedRows, time))
                        .count()
                > 0;
        excludedRows += excluded ? 1 : 0;
        rows.add(excluded ? settingsOf(row) : lastRow);
        followsGap.add(afterGap);
        if (rows.size() > maxRows()) {
            rows.remove();
            followsGap.remove();
        }
    }

    /** A status or a position may be sent only when it changes, so those of an excluded row still count. */
    private double[] settingsOf(double[] row) {
        double[] settings = new double[row.length];
        Arrays.setAll(settings, meter -> setup.meters().get(meter).quantity().isSetting() ? row[meter] : Double.NaN);
        return settings;
    }

    long maxRows() {
        return MAX_READINGS / setup.meters().size();
    }

    boolean isFull() {
        return rows.size() >= maxRows();
    }

    public Setup setup() {
        return setup;
    }

    public int rowCount() {
        return rows.size();
    }

    public long excludedRows() {
        return excludedRows;
    }

    /** Learns the errors of the meters and of the grid model from the rows. */
    public Profile learn() {
        BitSet gaps = new BitSet();
        int row = 0;
        for (boolean afterGap : followsGap) {
            gaps.set(row++, afterGap);
        }
        try {
            return new Profile(
                    detector.name(),
                    Profile.Subject.of(setup),
                    setup.falseAlarmPeriod().orElseThrow(),
                    withFixes(HistoryCalibrator.calibrate(setup, List.copyOf(rows), gaps)),
                    inputs.basisOf(setup));
        } catch (BadInputException e) {
            throw e.at(name);
        }
    }

    private Calibration withFixes(Calibration calibration) {
        return new Calibration(
                calibration.parameters(),
                calibration.measured(),
                calibration.remarks(),
                calibration.baseline(),
                calibration.worklist().stream()
                        .map(defect -> defect.withFix(WorklistText.fix(defect, setup.grid(), channels)))
                        .toList());
    }
}
