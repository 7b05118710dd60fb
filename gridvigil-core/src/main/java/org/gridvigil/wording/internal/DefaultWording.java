package org.gridvigil.wording.internal;

/** Holds the wording of this process, which is the library's own until a front end replaces it. */
final class DefaultWording {
    private static volatile Wording current = new LibraryWording();

    private DefaultWording() {}

    static Wording get() {
        return current;
    }

    static void set(Wording wording) {
        current = wording;
    }

    private static final class LibraryWording implements Wording {
        @Override
        public String name(Setting setting) {
            return setting.libraryName();
        }

        @Override
        public String name(Setting setting, String value) {
            return setting.libraryName() + "=" + value;
        }

        @Override
        public String name(Operation operation) {
            return operation.libraryName();
        }
    }
}
