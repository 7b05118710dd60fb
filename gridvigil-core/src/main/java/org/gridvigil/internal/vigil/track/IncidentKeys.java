package org.gridvigil.internal.vigil.track;

import org.gridvigil.detect.Archive;

/** Gives out the keys that tell one trouble's incident from another's. */
final class IncidentKeys {
    private long last;

    long next() {
        return ++last;
    }

    /** Returns the key that was given out last. */
    long last() {
        return last;
    }

    void archive(Archive archive) {
        last = archive.keep(last);
    }
}
