package org.gridvigil.wording.internal;

/**
 * The names by which the user of this process knows the settings and the operations.
 *
 * <p>A message gets each name at the moment when it is written. No finished text is searched or rewritten, so a column
 * name or a file name can never be taken for a setting.
 */
public interface Wording {
    /** Returns the name of a setting. */
    String name(Setting setting);

    /** Returns a setting together with a value, as the user would give it. */
    String name(Setting setting, String value);

    /** Returns the name of an operation. */
    String name(Operation operation);

    /**
     * Replaces the library's names for the whole process, as {@code Locale.setDefault} replaces the language. A front
     * end calls this before it does any work. The choice is process-wide because messages are also written on the
     * threads of the web server and of Kafka, and reach the user through reports, HTTP responses and dead letters.
     */
    static void setDefault(Wording wording) {
        DefaultWording.set(wording);
    }
}
