package org.gridvigil.io.internal.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.study.Claim;
import org.gridvigil.internal.study.Figure;
import org.gridvigil.internal.study.Study;
import org.gridvigil.io.internal.output.MeasurementText;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.io.internal.text.Html;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;

/** Writes a study into a folder: each figure as PNG and CSV, and one page that checks the paper's claims. */
public final class StudyPage {
    public static final String FILE = "index.html";

    private static final int DIGITS = 6;

    private final Study study;
    private final Html page = new Html();

    private StudyPage(Study study) {
        this.study = study;
    }

    /** {@code run} says in a few words how the study was run. */
    public static void write(Path folder, Study study, Setup setup, String run) {
        study.figures().forEach(figure -> writeTable(folder.resolve(figure.name() + ".csv"), figure));
        TextFiles.write(folder.resolve(FILE), new StudyPage(study).compose(setup, run));
        List<String> detectors = List.copyOf(study.calibrations().keySet());
        study.figures().forEach(figure -> Charts.write(folder.resolve(figure.name() + ".png"), figure, detectors));
    }

    private static void writeTable(Path file, Figure figure) {
        try (TableWriter table = new TableWriter(file)) {
            table.addAll(List.of(
                            "series",
                            figure.x().label(),
                            "x_low",
                            "x_high",
                            figure.y().label(),
                            "standard_error"))
                    .endRow();
            List<String> categories = figure.x().categories();
            for (Figure.Series series : figure.series()) {
                for (Figure.Point point : series.points()) {
                    boolean exact = point.xLow() == point.xHigh();
                    table.add(series.name())
                            .add(
                                    categories.isEmpty()
                                            ? Text.number(point.x(), DIGITS)
                                            : categories.get((int) point.x()))
                            .add(exact ? Double.NaN : point.xLow(), DIGITS)
                            .add(exact ? Double.NaN : point.xHigh(), DIGITS)
                            .add(point.y().value(), DIGITS)
                            .add(point.y().error(), DIGITS)
                            .endRow();
                }
            }
        }
    }

    private String compose(Setup setup, String run) {
        Map<Claim.Verdict, Long> counts =
                study.claims().stream().collect(Collectors.groupingBy(Claim::verdict, Collectors.counting()));
        page.add(
                "<header><p class=brand>GridVigil study</p><h1>Of %s claims of the paper, %s held, %s did not, and %s undecided</h1>",
                study.claims().size(),
                counts.getOrDefault(Claim.Verdict.HELD, 0L),
                counts.getOrDefault(Claim.Verdict.DID_NOT_HOLD, 0L),
                counts.getOrDefault(Claim.Verdict.UNDECIDED, 0L)
                        + (counts.getOrDefault(Claim.Verdict.UNDECIDED, 0L) == 1 ? " is" : " are"));
        page.add(
                "<p>%s, on %s: the %s model, %s, %s an interval. Each point has %s trials, with the attack from interval 100. Detectors are compared at a false-alarm period of %s intervals.</p>",
                run,
                setup.grid().name(),
                setup.model().label(),
                Text.count(setup.meters().size(), "meter"),
                Text.count(setup.samples(), "row"),
                Text.whole(study.size().trials()),
                Text.whole(setup.falseAlarmPeriod().orElseThrow()));
        page.add(
                "<p class=hint>Figures after ± are standard errors, and a difference of less than two leaves a claim undecided. Error bars are about 95% intervals. A curve ends where its detector"
                        + " reaches no longer period. Algorithm 1 is hybrid-cusum and Algorithm 2 is hybrid-stealth. The paper does not print its measurement matrix, so a claim may fail because the set-ups differ.</p></header>");
        page.add(
                "<section><h2>Claims</h2><div class=scroll><table id=claims><thead><tr><th>The paper says<th>Verdict<th>Measured<tbody>");
        for (Claim claim : study.claims()) {
            page.add(
                    "<tr><td><a href='#%s'>%s</a><td class='when %s'>%s<td>%s",
                    claim.figure(),
                    claim.statement(),
                    claim.verdict().label().replace(' ', '-'),
                    claim.verdict().label(),
                    claim.evidence());
        }
        page.add(
                "</table></div></section><section><h2>Thresholds</h2><div class=scroll><table><thead><tr><th>Detector<th>Settings<th>Measured period<tbody>");
        study.calibrations()
                .forEach((name, calibration) -> page.add(
                        "<tr><td class=when>%s<td>%s<td>%s. %s",
                        name,
                        MeasurementText.settings(calibration.parameters()),
                        MeasurementText.period(calibration.measured()),
                        String.join(" ", calibration.remarks())));
        page.add("</table></div></section>");
        for (Figure figure : study.figures()) {
            page.add(
                    "<section id='%s'><h2>%s</h2><p>%s <a href='%s.csv'>Numbers as CSV</a></p><img src='%s.png' alt='%s against %s'></section>",
                    figure.name(),
                    figure.title(),
                    figure.caption(),
                    figure.name(),
                    figure.name(),
                    figure.y().label(),
                    figure.x().label());
        }
        return page.document("GridVigil: the paper's study", "img-src 'self' file:", "", "");
    }
}
