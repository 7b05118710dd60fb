/** What to watch and how, with the defaults of the command line. Start at {@link org.gridvigil.io.config.MonitorConfig}. */
@NullMarked
package org.gridvigil.io.config;

import org.jspecify.annotations.NullMarked;
