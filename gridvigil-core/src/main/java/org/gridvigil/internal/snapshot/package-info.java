/** The bad-data test that control rooms run today. */
@NullMarked
package org.gridvigil.internal.snapshot;

import org.jspecify.annotations.NullMarked;
