package org.gridvigil.wording.internal;

/** Something that a message suggests doing next. It is joined into the text in the same way as a {@link Setting}. */
public enum Operation {
    LIST_BUSES("Grid.buses()"),
    LIST_BRANCHES("Grid.branches()"),
    INSPECT_ALL("the full inspection"),
    WRITE_JSON_LINES("JsonLines"),
    DRAFT_METER_FILE("GridVigil's inspect command"),
    SUGGEST_METERS("Coverage"),
    SEND_NEW_STREAM("a FrameSender of another stream"),
    READ_DEAD_LETTERS("The dead-letter topic");

    private final String libraryName;

    Operation(String libraryName) {
        this.libraryName = libraryName;
    }

    /** Returns the name that a Java program knows. */
    public String libraryName() {
        return libraryName;
    }

    /** Returns the name that the user of this process knows. Do not keep it in a constant: see {@link Wording}. */
    @Override
    public String toString() {
        return DefaultWording.get().name(this);
    }
}
