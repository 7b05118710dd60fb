package org.gridvigil.internal.checkpoint;

/** A section of a checkpoint is not what its owner can read. The message says which and why, as part of a sentence. */
public final class UnreadableSectionException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean newer;

    UnreadableSectionException(boolean newer, String message) {
        super(message);
        this.newer = newer;
    }

    /** Returns whether a later release wrote it. If not, it is damaged. */
    public boolean isNewer() {
        return newer;
    }
}
