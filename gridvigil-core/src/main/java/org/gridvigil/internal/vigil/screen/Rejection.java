package org.gridvigil.internal.vigil.screen;

/**
 * A reading that is wrong whatever the other meters say.
 *
 * @param since the first frame in which it was
 */
public record Rejection(int meter, Reason reason, long since) {
    /** Why a reading is rejected. */
    public enum Reason {
        IMPOSSIBLE("impossible-value"),
        FROZEN("frozen-value");

        private final String test;

        Reason(String test) {
            this.test = test;
        }

        /** Returns the name of the test, as events give it. */
        public String test() {
            return test;
        }
    }
}
