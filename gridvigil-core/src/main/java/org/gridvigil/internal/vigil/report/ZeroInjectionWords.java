package org.gridvigil.internal.vigil.report;

import java.util.List;
import org.gridvigil.wording.internal.Setting;

/** What users are told of zero injections that do not hold. */
public final class ZeroInjectionWords {
    /** A longer list of buses is cut to this, so that the warning stays a few lines. */
    private static final int MAX_LISTED_BUSES = 20;

    private ZeroInjectionWords() {}

    /** Returns the warning for buses at which the readings show an injection from the start. */
    public static String contradicted(List<String> buses) {
        int listed = Math.min(buses.size(), MAX_LISTED_BUSES);
        return "the grid file has no load or generator at " + (buses.size() == 1 ? "bus " : "buses ")
                + String.join(", ", buses.subList(0, listed))
                + (listed < buses.size() ? " and " + (buses.size() - listed) + " more" : "")
                + ", but the readings contradict that, so no zero injection is assumed there."
                + " Add what is connected to the grid file, or check the meters there. If the file's loads are"
                + " incomplete, use " + Setting.ZERO_INJECTIONS.with(false) + ".";
    }
}
