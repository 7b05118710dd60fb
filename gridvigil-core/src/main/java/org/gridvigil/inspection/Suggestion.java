package org.gridvigil.inspection;

import java.util.List;
import org.gridvigil.meter.Meter;

/**
 * A meter worth adding, and what it would mend after those suggested before it.
 *
 * @param observes the number of buses that it would make observed
 * @param checks the meters that would be critical no more
 * @param sharpens the number of other meters whose smallest revealed bias would fall by a tenth or more
 */
public record Suggestion(Meter meter, int observes, List<Meter> checks, int sharpens) {}
