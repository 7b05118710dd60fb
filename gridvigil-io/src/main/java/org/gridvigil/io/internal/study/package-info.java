/** A study's figures as PNG and CSV, and its page. */
@NullMarked
package org.gridvigil.io.internal.study;

import org.jspecify.annotations.NullMarked;
