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
import org.gridvigil.evaluation.ProfileBasis;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.output.WorklistText;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.OpenRecording;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.wording.internal.Setting;

/** An attack-free recording in memory, from which a profile is learned. Of a very long one, the last rows are kept. */
public final class History {
    /** Learning takes about 24 bytes of memory for each reading, so this many take about 480 MB. */
    private static final long MAX_READINGS = 20_000_000;

    private final Path file;
    private final DetectorFactory detector;
    private final Setup setup;
    private final List<Channel> channels;
    private final ProfileBasis basis;
    private final long maxRows;
    private final Deque<double[]> rows = new ArrayDeque<>();
    private final Deque<Boolean> followsGap = new ArrayDeque<>();
    private boolean truncated;
    private String lastTime = "";
    private long repeatedRows;

    private History(Path file, DetectorFactory detector, Setup setup, List<Channel> channels, ProfileBasis basis) {
        this.channels = channels;
        this.basis = basis;
        this.file = file;
        this.detector = detector;
        this.setup = setup;
        maxRows = MAX_READINGS / setup.meters().size();
    }

    /** Reads a recording with the set-up that watching it would have. */
    public static History read(Path file, InputFiles inputs) {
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
            Detectors.requireKnownParameters(detector, setup);
            History history = new History(file, detector, setup, recording.channels(), inputs.basisOf(setup));
            UnitWarnings unitWarnings = new UnitWarnings(setup, recording.channels(), inputs);
            recording.recording().forEach((time, row, afterGap) -> {
                unitWarnings.add(row);
                history.add(time, row, afterGap);
            });
            unitWarnings.finish();
            if (history.repeatedRows > 0) {
                inputs.warnings()
                        .accept(file + ": leaving out " + Text.count(history.repeatedRows, "row")
                                + " with the same time and values as the row before.");
            }
            if (history.truncated) {
                inputs.warnings()
                        .accept(file + ": learning from the last " + Text.count(history.maxRows, "row")
                                + " only, and counting rows from there.");
            }
            return history;
        }
    }

    /** As in a monitor, a row that is sent again counts once. Its noise would otherwise be learned as correlated. */
    private void add(String time, double[] row, boolean afterGap) {
        if (!time.isEmpty() && time.equals(lastTime) && Arrays.equals(row, rows.getLast())) {
            repeatedRows++;
            return;
        }
        lastTime = time;
        rows.add(row.clone());
        followsGap.add(afterGap);
        if (rows.size() > maxRows) {
            rows.remove();
            followsGap.remove();
            truncated = true;
        }
    }

    public Setup setup() {
        return setup;
    }

    public int rowCount() {
        return rows.size();
    }

    /** Learns the errors of the meters and of the grid model from the rows. */
    public Profile learn() {
        BitSet gaps = new BitSet();
        int row = 0;
        for (boolean afterGap : followsGap) {
            gaps.set(row++, afterGap);
        }
        try {
            Calibration calibration = HistoryCalibrator.calibrate(setup, List.copyOf(rows), gaps);
            return new Profile(
                    detector.name(),
                    Profile.Subject.of(setup),
                    setup.falseAlarmPeriod().orElseThrow(),
                    new Calibration(
                            calibration.parameters(),
                            calibration.measured(),
                            calibration.remarks(),
                            calibration.baseline(),
                            calibration.worklist().stream()
                                    .map(defect -> defect.withFix(WorklistText.fix(defect, setup.grid(), channels)))
                                    .toList()),
                    basis);
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
    }
}
