package org.gridvigil;

/** Input that cannot be used. The message is written for the user: it names the place, the problem and the remedy. */
public class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The message names the problem and its remedy, in whole sentences. */
    public BadInputException(String message) {
        super(message);
    }

    /** Also keeps the exception that revealed the problem. */
    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Returns a copy whose message starts with the place of the problem, such as a file and a line. */
    public BadInputException at(String place) {
        return new BadInputException(place + ": " + getMessage(), this);
    }
}
