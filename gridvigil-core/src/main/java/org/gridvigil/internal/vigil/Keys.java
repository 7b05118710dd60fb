package org.gridvigil.internal.vigil;

import org.gridvigil.detect.Archive;

/** Hands out the keys that tell one finding's incident from another's. */
final class Keys {
    private long last;

    long next() {
        return ++last;
    }

    void archive(Archive archive) {
        last = archive.keep(last);
    }
}
