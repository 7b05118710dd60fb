package org.gridvigil.fleet.internal.worker;

/** An area's saved state is damaged, or a later release wrote it. It must not be overwritten. */
final class UnreadableStateException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean newer;

    private UnreadableStateException(String message, boolean newer) {
        super(message);
        this.newer = newer;
    }

    static UnreadableStateException damaged(AreaStore.Part part, String detail) {
        return new UnreadableStateException(
                "its saved state is damaged (part '" + part.key() + "': " + detail.replaceFirst("\\.$", "") + ").",
                false);
    }

    static UnreadableStateException newer(AreaStore.Part part) {
        return new UnreadableStateException(
                "its saved state comes from a later release of GridVigil (part '" + part.key() + "').", true);
    }

    /** Returns whether a later release can read the state. */
    boolean isNewer() {
        return newer;
    }
}
