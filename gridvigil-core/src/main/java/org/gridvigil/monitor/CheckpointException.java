package org.gridvigil.monitor;

import org.gridvigil.BadInputException;

/** A checkpoint cannot be restored. The reason tells a caller whether it may be replaced by a new one. */
public final class CheckpointException extends BadInputException {
    private static final long serialVersionUID = 1;

    /** Why a checkpoint was refused. */
    public enum Reason {
        /** The bytes were changed or cut short, or are no checkpoint. Keep them, since they may be all that is left. */
        DAMAGED,
        /** A later release wrote it, and that release can still read it. */
        NEWER_FORMAT,
        /** It is whole, but was saved with another grid, meter set, detector or setting. */
        OTHER_SETUP
    }

    private final Reason reason;

    CheckpointException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    /** Returns why the checkpoint was refused. */
    public Reason reason() {
        return reason;
    }
}
