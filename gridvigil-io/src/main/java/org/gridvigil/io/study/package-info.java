/** A study's figures as PNG and CSV, and its page. */
@NullMarked
package org.gridvigil.io.study;

import org.jspecify.annotations.NullMarked;
