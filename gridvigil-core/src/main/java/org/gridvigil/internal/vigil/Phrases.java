package org.gridvigil.internal.vigil;

import java.util.List;

/** Pieces of the notes that go with findings. */
final class Phrases {
    private static final int MOST_NAMED = 10;

    private Phrases() {}

    /** Returns "bus 8", or "buses 7, 8" with a long list cut short. */
    static String buses(List<String> ids) {
        return (ids.size() == 1 ? "bus " : "buses ")
                + String.join(", ", ids.subList(0, Math.min(MOST_NAMED, ids.size())))
                + (ids.size() > MOST_NAMED ? " and " + (ids.size() - MOST_NAMED) + " more" : "");
    }
}
