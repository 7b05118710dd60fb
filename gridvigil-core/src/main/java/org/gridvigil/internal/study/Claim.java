package org.gridvigil.internal.study;

import java.util.Locale;

/**
 * Something that the paper says, and whether it held.
 *
 * @param figure the name of the figure that bears on it
 * @param evidence the measured numbers, in a sentence
 */
public record Claim(String figure, String statement, Verdict verdict, String evidence) {
    /** In order from best to worst. */
    public enum Verdict {
        HELD,
        /** The difference is within sampling error. */
        UNDECIDED,
        DID_NOT_HOLD;

        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }
}
