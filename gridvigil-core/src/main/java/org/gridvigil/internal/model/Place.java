package org.gridvigil.internal.model;

import org.gridvigil.detect.Archive;
import org.gridvigil.grid.Control;

/** Where a control is: the tap or the shift of a branch, or the shunt of a bus. */
public record Place(Control.Kind kind, int element) implements Comparable<Place> {
    /** What a saved place is restored from. */
    public static final Place BLANK = new Place(Control.Kind.TAP, 0);

    public static Place of(Control control) {
        return new Place(control.kind(), control.element());
    }

    @Override
    public int compareTo(Place other) {
        return kind == other.kind ? Integer.compare(element, other.element) : kind.compareTo(other.kind);
    }

    /** Saves this place and returns it, or returns the saved one. */
    public Place archive(Archive archive) {
        return new Place(Control.Kind.valueOf(archive.keep(kind.name())), archive.keep(element));
    }
}
