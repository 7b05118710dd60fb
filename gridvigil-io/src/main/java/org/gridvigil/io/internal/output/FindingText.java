package org.gridvigil.io.internal.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Summary;

/** Findings in plain words, the same on a terminal and in a report. */
public final class FindingText {
    private static final int DIGITS = 3;

    private FindingText() {}

    /** Returns a few words for what has happened, such as "False data on 2 meters". */
    public static String headline(Finding finding) {
        long groups = finding.meters().stream()
                .mapToInt(Accusation::group)
                .filter(group -> group > 0)
                .distinct()
                .count();
        long named =
                finding.meters().stream().filter(meter -> meter.group() == 0).count();
        String meters = named == 0 && groups == 1
                ? "one of " + finding.meters().size() + " meters"
                : Text.count(named + groups, "meter");
        return switch (finding.kind()) {
            case ATTACK ->
                finding.meters().isEmpty()
                        ? "Readings that do not fit the grid model"
                        : attackName(finding.meters()) + " on " + meters + ofDevices(finding);
            case TOPOLOGY -> topology(finding);
            case MOVEMENT -> "A sudden move of the grid's state";
            case DATA_LOSS ->
                (is(finding, Finding.Cause.STALE) ? "Stale readings from " : "No readings from ")
                        + meters
                        + ofDevices(finding);
        };
    }

    private static String topology(Finding finding) {
        String branches = named("branch", "branches", finding.branches());
        String buses = BusRole.in(finding) == BusRole.AT_FAULT ? named("bus", "buses", finding.buses()) : "";
        String places =
                Stream.of(buses, branches).filter(place -> !place.isEmpty()).collect(Collectors.joining(" and "));
        return switch (finding.cause().orElse(Finding.Cause.BRANCH)) {
            case SPLIT -> "A bus split" + at(buses);
            case TAP -> "A tap or phase shift that is not routine" + at(places);
            case SHUNT -> "A shunt change that is not routine" + at(places);
            case PARAMETER -> "A wrong value in the grid model" + at(places);
            default -> "The grid is not as stated" + at(places);
        };
    }

    private static String at(String places) {
        return places.isEmpty() ? "" : " at " + places;
    }

    private static String ofDevices(Finding finding) {
        return finding.devices().isEmpty() ? "" : " of " + named("device", "devices", finding.devices());
    }

    /** Returns "bus 4" or "buses 4, 5", and an empty text for none. */
    private static String named(String one, String several, List<String> names) {
        return names.isEmpty() ? "" : (names.size() == 1 ? one : several) + " " + Text.few(names);
    }

    private static boolean is(Finding finding, Finding.Cause cause) {
        return finding.cause().equals(Optional.of(cause));
    }

    /** Returns the names of the things at fault, for a list of incidents. */
    public static String where(Finding finding) {
        List<String> names = new ArrayList<>();
        finding.meters().forEach(accused -> names.add(accused.meter().id()));
        if (BusRole.in(finding) == BusRole.AT_FAULT) {
            finding.buses().forEach(bus -> names.add("bus " + bus));
        }
        if (!is(finding, Finding.Cause.SPLIT)) {
            names.addAll(finding.branches());
        }
        return Text.few(names);
    }

    private static String attackName(List<Accusation> meters) {
        Set<Accusation.Type> types = meters.stream().map(Accusation::attack).collect(Collectors.toSet());
        String name = types.size() == 1
                ? name(meters.get(0).attack())
                : types.contains(Accusation.Type.FROZEN) ? "several kinds of attack" : name(Accusation.Type.HYBRID);
        return Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }

    public static String name(Accusation.Type type) {
        return switch (type) {
            case FDI -> "false data";
            case JAMMING -> "jamming";
            case HYBRID -> "false data and jamming";
            case FROZEN -> "frozen readings";
            case SILENT -> "silence";
        };
    }

    /** Returns the effect on a meter, such as "reads 6.02 MW too high". */
    public static String effect(Accusation accused) {
        String unit = " " + accused.meter().unit().symbol();
        String bias = "reads " + Text.number(Math.abs(accused.bias()), DIGITS) + unit
                + (accused.bias() < 0 ? " too low" : " too high");
        String deviation = Text.number(Math.sqrt(accused.variance()), DIGITS) + unit + " rms";
        return switch (accused.attack()) {
            case FDI -> accused.variance() > 0 ? bias + " on average, varying by " + deviation : bias;
            case JAMMING -> "has added noise of " + deviation;
            case HYBRID -> bias + ", with added noise of " + deviation;
            case FROZEN -> "repeats one value";
            case SILENT -> "sends nothing";
        };
    }

    /** Returns a sentence for each group of meters that cannot be told apart and for the buses, then the finding's own note. */
    public static List<String> remarks(Finding finding) {
        Map<Integer, List<String>> groups = new TreeMap<>();
        finding.meters().stream()
                .filter(accused -> accused.group() > 0)
                .forEach(accused -> groups.computeIfAbsent(accused.group(), group -> new ArrayList<>())
                        .add(accused.meter().id()));
        List<String> remarks = new ArrayList<>();
        groups.values()
                .forEach(ids -> remarks.add(
                        "The readings cannot tell these apart, and one of them explains it: " + Text.few(ids) + "."));
        if (is(finding, Finding.Cause.SPLIT) && !finding.branches().isEmpty()) {
            remarks.add("The second section has " + named("branch", "branches", finding.branches())
                    + (finding.branches().size() == 1 ? ", which is" : ", which are") + " still in service.");
        }
        if (!finding.buses().isEmpty() && BusRole.in(finding) != BusRole.AT_FAULT) {
            String buses = named("bus", "buses", finding.buses());
            remarks.add(
                    finding.kind() == Finding.Kind.MOVEMENT
                            ? "The jump is largest around " + buses + "."
                            : "No trusted meter observes " + buses
                                    + ", so the state there is carried over from earlier steps.");
        }
        if (!finding.note().isEmpty()) {
            remarks.add(finding.note());
        }
        return remarks;
    }

    /** Returns "step 202", with its time if that is known. */
    public static String moment(long step, String time) {
        return "step " + step
                + (time.isEmpty() || time.equals(Long.toString(step))
                        ? ""
                        : " (" + (time.length() < 10 ? "time " : "") + time + ")");
    }

    public static String summary(Summary summary) {
        return "Watched " + Text.count(summary.steps(), "step") + ": "
                + (summary.incidents() == 0 ? "no incidents" : Text.count(summary.incidents(), "incident"))
                + (summary.open() == 0 ? "." : ", " + summary.open() + " still open at the end.");
    }
}
