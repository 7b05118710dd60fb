package org.gridvigil.meter;

import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;

/**
 * One measuring point. Two meters may share a site.
 *
 * @param id the user's name for it: its column in a recording
 * @param unit the unit in which findings about it are given
 * @param base what one per unit (or one radian) reads in that unit
 * @param sigma standard deviation of its noise, per unit or in radians
 */
public record Meter(String id, Site site, Unit unit, double base, double sigma, Telemetry telemetry) {
    // Limits per unit. Outside them, the weight 1/σ² is so extreme that the gain matrix loses all precision.
    private static final double MIN_SIGMA = 1e-9;
    private static final double MAX_SIGMA = 1e6;

    /** Refuses a sigma outside 1e-9 to 1e6, and a base that is not positive. */
    public Meter {
        if (!(sigma >= MIN_SIGMA && sigma <= MAX_SIGMA)) {
            throw new BadInputException("the sigma of " + id + " comes to " + sigma
                    + " per unit. Give its noise as a positive number between 1e-9 and 1e6 per unit.");
        }
        if (!(base > 0) || Double.isInfinite(base)) {
            throw new IllegalArgumentException("base must be finite and positive: " + base);
        }
    }

    /** Makes a meter of whose telemetry nothing is stated. */
    public Meter(String id, Site site, Unit unit, double base, double sigma) {
        this(id, site, unit, base, sigma, Telemetry.UNSTATED);
    }

    /** Returns a meter that reads per unit or radians, and whose id is its name, such as {@code P:4-7}. */
    public static Meter named(String name, Grid grid, double sigma) {
        Site site = Site.parse(name, grid);
        return new Meter(name, site, Unit.defaultFor(site.quantity()), 1, sigma);
    }

    /** Returns a meter that reads per unit or radians, named after its site. */
    public static Meter at(Site site, Grid grid, double sigma) {
        return new Meter(site.name(grid), site, Unit.defaultFor(site.quantity()), 1, sigma);
    }

    /** Returns what it measures. */
    public Quantity quantity() {
        return site.quantity();
    }

    /** Returns the square of its sigma. */
    public double variance() {
        return sigma * sigma;
    }

    /** Returns this meter with another noise. */
    public Meter withSigma(double newSigma) {
        return new Meter(id, site, unit, base, newSigma, telemetry);
    }

    /** Returns this meter with other telemetry. */
    public Meter withTelemetry(Telemetry newTelemetry) {
        return new Meter(id, site, unit, base, sigma, newTelemetry);
    }

    /** Returns the name of the RTU or PMU that sends it: the stated one, or else the id of its bus. */
    public String device(Grid grid) {
        return telemetry.device().isEmpty() ? grid.buses().get(site.bus()).id() : telemetry.device();
    }
}
