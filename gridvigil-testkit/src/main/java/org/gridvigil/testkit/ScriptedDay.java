package org.gridvigil.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Finding.Cause;
import org.gridvigil.detect.Finding.Kind;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.meter.Meter;

/**
 * A detector for tests of the outputs. It ignores the readings, and gives every cause and every notice at a known step,
 * with the names of IEEE 14.
 *
 * <ul>
 *   <li>Steps 1 to 6 have one notice each, and the tap of 4-9 moves at every tenth step.
 *   <li>Steps 11, 13, ..., 21 each open an incident, which clears at the next step.
 *   <li>The watched share is 0.9 up to step 30, and 0.25 after it.
 * </ul>
 */
public final class ScriptedDay implements DetectorFactory {
    /** The meter that has a spike. Its name would run a script if a page took it for markup. */
    public static final String SPIKED = "<img src=x onerror=document.title='run'>|a=b";

    @Override
    public String name() {
        return ScriptedDay.class.getName();
    }

    @Override
    public boolean needsCalibration() {
        return false;
    }

    @Override
    public Detector create(Setup setup) {
        return new Script(setup.meters().subList(0, 2));
    }

    private static final class Script implements Diagnoser {
        private final List<Meter> meters;
        private long step;

        Script(List<Meter> meters) {
            this.meters = meters;
        }

        @Override
        public boolean update(Interval interval) {
            step++;
            return !findings().isEmpty();
        }

        @Override
        public List<Statistic> statistics() {
            return List.of(new Statistic("script", findings().size(), 1));
        }

        @Override
        public List<Finding> findings() {
            Finding.Builder finding = Finding.builder(step, Kind.TOPOLOGY, step).tests(List.of("script"));
            switch ((int) step) {
                case 11 -> finding.cause(Cause.SPLIT).buses(List.of("4")).branches(List.of("4-7", "4-9"));
                case 13 -> finding.cause(Cause.TAP).branches(List.of("5-6"));
                case 15 -> finding.cause(Cause.SHUNT).buses(List.of("9"));
                case 17 -> finding.cause(Cause.PARAMETER).branches(List.of("2-3"));
                case 19 ->
                    lose(finding, Accusation.Type.FROZEN).cause(Cause.STALE).note("A replay looks the same.");
                case 21 ->
                    lose(finding, Accusation.Type.SILENT).cause(Cause.SILENT).buses(List.of("8"));
                default -> {
                    return List.of();
                }
            }
            return List.of(finding.build());
        }

        private Finding.Builder lose(Finding.Builder finding, Accusation.Type type) {
            return finding.kind(Kind.DATA_LOSS)
                    .devices(List.of("Sub7"))
                    .meters(meters.stream()
                            .map(meter -> Accusation.builder(meter, type).build())
                            .toList());
        }

        @Override
        public List<Notice> notices() {
            List<Notice> notices = new ArrayList<>();
            switch ((int) step) {
                case 1 -> notices.add(notice(Notice.Cause.TAP, "4-7", 0.978, 1.00625, ""));
                case 2 ->
                    notices.add(
                            new Notice(2, 2, Notice.Cause.SHUNT, "9", 19, 0, "MVAr", "A false Q:9 looks the same."));
                case 3 -> notices.add(notice(Notice.Cause.SHIFT, "5-6", 0, -1.5, "deg"));
                case 4 -> notices.add(notice(Notice.Cause.STATUS, "9-10", 1, 0, ""));
                case 5 -> notices.add(notice(Notice.Cause.SPIKE, SPIKED, Double.NaN, 312.5, "MW"));
                case 6 -> notices.add(notice(Notice.Cause.RECOVERY, "", Double.NaN, Double.NaN, ""));
                default -> {
                    if (step % 10 == 0) {
                        boolean up = step % 20 == 10;
                        notices.add(notice(Notice.Cause.TAP, "4-9", up ? 0.975 : 0.98125, up ? 0.98125 : 0.975, ""));
                    }
                }
            }
            return notices;
        }

        private Notice notice(Notice.Cause cause, String at, double from, double to, String unit) {
            return new Notice(step, step, cause, at, from, to, unit, "");
        }

        @Override
        public OptionalDouble watchedShare() {
            return OptionalDouble.of(step <= 30 ? 0.9 : 0.25);
        }

        @Override
        public void archive(Archive archive) {
            step = archive.keep(step);
        }
    }
}
