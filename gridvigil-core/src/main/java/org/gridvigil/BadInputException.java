package org.gridvigil;

/** Input that cannot be used. The message is written for the user: it names the place, the fault and the remedy. */
public class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The message names the fault and its remedy, in whole sentences. */
    public BadInputException(String message) {
        super(message);
    }

    /** The same, with the exception that showed the fault. */
    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Returns the same complaint with its place in front, for a caller that knows the file or the option. */
    public BadInputException at(String place) {
        return new BadInputException(place + ": " + getMessage(), this);
    }
}
