package org.gridvigil.detect;

import java.util.List;

/** A detector that says what is wrong, and decides for itself when it is over. */
public interface Diagnoser extends Detector {
    /**
     * Returns the findings that are open after the last interval. An incident lasts as long as a finding with its key
     * is listed, and the last one listed is its final finding.
     */
    List<Finding> findings();
}
