package org.gridvigil.io.internal.output;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gridvigil.detect.Notice;
import org.gridvigil.io.internal.text.Text;

/** Counts notices by cause and place. Its memory grows with the grid, and not with the run. */
public final class NoticeTally {
    private static final int BUSIEST_PLACES = 3;

    private final Map<Notice.Cause, Map<String, Long>> counts = new EnumMap<>(Notice.Cause.class);

    /** A position that was wrong from the start is a fault of the grid file, so it is not counted as a move. */
    private final List<String> wrongFromStart = new ArrayList<>();

    /** Counts a notice, and returns how many of its cause its place has had. One that is no move gives 0. */
    public long add(Notice notice) {
        if (NoticeText.isWrongFromStart(notice)) {
            wrongFromStart.add(
                    notice.cause().label() + (notice.cause() == Notice.Cause.SHUNT ? " at bus " : " ") + notice.at());
            return 0;
        }
        return counts.computeIfAbsent(notice.cause(), cause -> new LinkedHashMap<>())
                .merge(notice.at(), 1L, Long::sum);
    }

    /** Returns a line for each cause, such as "40 tap moves: 31 at 4-7, 9 at 4-9". There is none without notices. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        if (!wrongFromStart.isEmpty()) {
            lines.add(Text.count(wrongFromStart.size(), "position") + " not as stated from the start: "
                    + Text.few(wrongFromStart));
        }
        counts.forEach((cause, places) -> lines.add(line(cause, places)));
        return lines;
    }

    private static String line(Notice.Cause cause, Map<String, Long> places) {
        long total = places.values().stream().mapToLong(Long::longValue).sum();
        List<String> busiest = places.entrySet().stream()
                .filter(place -> !place.getKey().isEmpty())
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(BUSIEST_PLACES)
                .map(place ->
                        (places.size() == 1 ? "" : Text.whole(place.getValue().doubleValue()) + " ")
                                + (cause == Notice.Cause.SHUNT ? "at bus " : "at ")
                                + place.getKey())
                .toList();
        String count = NoticeText.count(total, cause);
        if (busiest.isEmpty()) {
            return count;
        }
        return count
                + (places.size() == 1
                        ? " "
                        : places.size() > BUSIEST_PLACES
                                ? " at " + Text.count(places.size(), "place") + ", such as "
                                : ": ")
                + String.join(", ", busiest);
    }
}
