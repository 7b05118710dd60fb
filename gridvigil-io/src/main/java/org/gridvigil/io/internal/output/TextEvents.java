package org.gridvigil.io.internal.output;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Notice;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.monitor.Summary;
import org.gridvigil.wording.internal.Operation;

/** Writes events and the first few notices for a person to read, each flushed as it happens. */
public final class TextEvents implements Sink {
    private static final int MAX_METERS = 25;
    private static final String INDENT = " ".repeat(8);

    private final PrintWriter out;
    private final TextNotices notices = new TextNotices();
    private final WatchedShare watched = new WatchedShare();

    public TextEvents(PrintWriter out) {
        this.out = out;
    }

    @Override
    public void event(Event event) {
        Finding finding = event.finding();
        line(String.format(
                Locale.ROOT,
                "%-7s incident %d (%s) at %s",
                event.type(),
                event.incident(),
                finding.kind().label(),
                FindingText.moment(event.step(), event.time())));
        line(INDENT + FindingText.headline(finding) + ", since step " + finding.since() + ". Tests: "
                + String.join(", ", finding.tests()) + ".");
        List<Accusation> shown = finding.meters().stream().limit(MAX_METERS).toList();
        int width = shown.stream()
                .mapToInt(accused -> accused.meter().id().length())
                .max()
                .orElse(0);
        for (Accusation accused : shown) {
            String id = accused.meter().id();
            line(INDENT + "  " + id + " ".repeat(width - id.length() + 2) + FindingText.effect(accused));
        }
        if (finding.meters().size() > shown.size()) {
            line(INDENT + "  and " + (finding.meters().size() - shown.size()) + " more, which "
                    + Operation.WRITE_JSON_LINES + " lists");
        }
        FindingText.remarks(finding).forEach(remark -> line(INDENT + remark));
        out.flush();
    }

    @Override
    public void notice(Notice notice, String time) {
        notices.add(notice, time).forEach(this::flushedLine);
    }

    @Override
    public void step(Step step) {
        watched.add(step).ifPresent(change -> flushedLine("WATCH   " + change));
    }

    @Override
    public void end(Summary summary) {
        notices.summary().forEach(this::line);
        watched.figures().ifPresent(figures -> line("Meters watched: " + figures + "."));
        line(FindingText.summary(summary));
        watched.shortfall().ifPresent(words -> line("But " + words + ", so an attack may have gone unseen."));
        out.flush();
    }

    private void flushedLine(String text) {
        line(text);
        out.flush();
    }

    private void line(String text) {
        out.println(Text.printable(text));
    }
}
