package org.gridvigil;

/** Input that cannot be used. The message is written for the user: it names the place, the fault and the remedy. */
public class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The message names the fault and its remedy, in whole sentences. */
    public BadInputException(String message) {
        super(message);
    }

    /** Also keeps the exception that revealed the fault. */
    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Returns a copy whose message starts with the place of the fault, such as a file and a line. */
    public BadInputException at(String place) {
        return new BadInputException(place + ": " + getMessage(), this);
    }
}
