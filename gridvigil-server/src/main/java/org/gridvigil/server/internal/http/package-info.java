/** The JSON API, the event stream, the metrics and the console's files. */
@NullMarked
package org.gridvigil.server.internal.http;

import org.jspecify.annotations.NullMarked;
