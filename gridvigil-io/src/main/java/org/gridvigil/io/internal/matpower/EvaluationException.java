package org.gridvigil.io.internal.matpower;

/** Why a statement cannot be evaluated. {@link CaseScript} adds the place, which the arithmetic does not know. */
final class EvaluationException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private static final String SAVE_PLAIN =
            "Correct it, or have MATPOWER write the final values: savecase('plain.m', loadcase(...)).";

    EvaluationException(String reason) {
        super(reason + ". " + SAVE_PLAIN);
    }
}
