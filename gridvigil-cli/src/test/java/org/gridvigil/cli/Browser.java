package org.gridvigil.cli;

/** The test kit's browser, under this package's name. */
final class Browser extends org.gridvigil.testkit.Browser {
    Browser(String address) {
        super(address);
    }
}
