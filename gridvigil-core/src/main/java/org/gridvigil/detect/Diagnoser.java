package org.gridvigil.detect;

import java.util.List;
import java.util.OptionalDouble;

/** A detector that says what is wrong, and decides for itself when it is over. */
public interface Diagnoser extends Detector {
    /**
     * Returns the findings that are open after the last interval. An incident lasts as long as a finding with its key
     * is listed, and the last one listed is its final finding.
     */
    List<Finding> findings();

    /** Returns the routine things that the last interval showed. */
    default List<Notice> notices() {
        return List.of();
    }

    /**
     * Returns the share of the meters, from 0 to 1, on which an attack would have been seen in the last interval. A meter
     * is not watched if it has no reading, if no other checks it, or if it is trusted so little that only a very large
     * error would show. It is empty if the detector cannot tell.
     */
    default OptionalDouble watchedShare() {
        return OptionalDouble.empty();
    }
}
