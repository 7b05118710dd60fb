package org.gridvigil.inspection;

import java.util.List;
import org.gridvigil.meter.Meter;

/**
 * A meter worth adding, and what it would improve once those suggested before it are added.
 *
 * @param observes the number of buses that it would make observable
 * @param checks the meters that would no longer be critical
 * @param sharpens the number of other meters whose smallest detectable bias would fall by a tenth or more
 */
public record Suggestion(Meter meter, int observes, List<Meter> checks, int sharpens) {}
