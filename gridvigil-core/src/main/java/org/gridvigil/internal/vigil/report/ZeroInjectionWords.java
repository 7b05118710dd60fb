package org.gridvigil.internal.vigil.report;

import java.util.List;
import org.gridvigil.detect.Finding;
import org.gridvigil.wording.internal.Setting;

/** What users are told of zero injections that do not hold. */
public final class ZeroInjectionWords {
    /** A longer list of buses is cut to this, so that the warning stays a few lines. */
    private static final int MAX_LISTED_BUSES = 20;

    private ZeroInjectionWords() {}

    /** Returns the warning for buses at which the readings show an injection from the start. */
    public static String contradicted(List<String> buses) {
        return "the grid file has no load or generator at " + list(buses)
                + ", but the readings contradict that, so no zero injection is assumed there."
                + " Add what is connected to the grid file, or check the meters there. If the file's loads are"
                + " incomplete, use " + Setting.ZERO_INJECTIONS.with(false) + ".";
    }

    /** Returns the finding for buses at which an injection has appeared. */
    static Finding appeared(long key, long since, List<String> buses) {
        return Finding.builder(key, Finding.Kind.TOPOLOGY, since)
                .cause(Finding.Cause.PARAMETER)
                .tests(List.of("zero-injection"))
                .note("The meters agree that power enters or leaves at " + list(buses)
                        + ", where the grid file has no load or generator. This is equipment that the file lacks, or a"
                        + " coordinated attack on the meters around it.")
                .build();
    }

    private static String list(List<String> buses) {
        int listed = Math.min(buses.size(), MAX_LISTED_BUSES);
        return (buses.size() == 1 ? "bus " : "buses ")
                + String.join(", ", buses.subList(0, listed))
                + (listed < buses.size() ? " and " + (buses.size() - listed) + " more" : "");
    }
}
