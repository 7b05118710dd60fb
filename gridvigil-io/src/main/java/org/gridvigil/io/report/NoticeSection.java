package org.gridvigil.io.report;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.detect.Notice;
import org.gridvigil.io.internal.output.NoticeTally;
import org.gridvigil.io.internal.output.NoticeText;
import org.gridvigil.io.internal.text.Html;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;

/** The report's notices: their totals, and a list that is folded away when it is long. */
final class NoticeSection {
    /** Later notices are only counted, so that the memory and the page stay bounded. */
    private static final int MAX_ROWS = 500;

    private static final int MAX_ROWS_UNFOLDED = 12;

    private final NoticeTally tally = new NoticeTally();
    private final List<Row> rows = new ArrayList<>();
    private long count;

    private record Row(Notice notice, String time) {}

    void add(Notice notice, String time) {
        tally.add(notice);
        if (++count <= MAX_ROWS) {
            rows.add(new Row(notice, time));
        }
    }

    void addTo(Html page) {
        if (count == 0) {
            return;
        }
        page.add(
                "<section id=notices><h2>Notices</h2><p class=hint>These are routine things, not incidents. An attacker could imitate one, so compare them with the operating log.</p><ul>");
        tally.lines().forEach(line -> page.add("<li>%s", line));
        page.add(
                "</ul><details %s><summary>%s</summary><div class=scroll><table><thead><tr><th>Step<th>Time<th>What<tbody>",
                count <= MAX_ROWS_UNFOLDED ? "open" : "",
                (count > rows.size() ? "The first " + rows.size() + " of " : "") + Text.count(count, "notice"));
        for (Row row : rows) {
            page.add(
                    "<tr><td class=when>%s<td class=when>%s<td class=words>%s",
                    row.notice().step(), row.time(), NoticeText.sentences(row.notice()));
        }
        page.add("</table></div>");
        if (count > rows.size()) {
            page.add("<p class=hint>%s gives them all.</p>", Setting.NOTICES_FILE);
        }
        page.add("</details></section>");
    }
}
