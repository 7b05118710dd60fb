package org.gridvigil.stealth;

/** The paper's two ways for an attacker who knows a CUSUM's densities, f₀ clean and f₁ attacked, to keep it low. */
public final class StealthyDesigns {
    /** An attack that is on for some steps, then off for some. */
    public record OnOff(int on, int off) {
        /** Returns the share of the time for which the attack is on. */
        public double duty() {
            return (double) on / (on + off);
        }

        /** Returns whether the attack is on, {@code age} steps after its start. */
        public boolean isOn(long age) {
            return age % (on + off) < on;
        }
    }

    private StealthyDesigns() {}

    /**
     * Returns the on-off attack of Proposition 2 with the highest duty that can keep the CUSUM's mean at or below the
     * level h′. It has the longest on ≤ h′ / KL(f₁, f₀) and the shortest off > h′ / KL(f₀, f₁). The condition is
     * necessary, not sufficient.
     */
    public static OnOff onOff(Gaussian clean, Gaussian attacked, double level) {
        double rise = attacked.divergenceTo(clean);
        if (!(rise > 0 && level >= rise)) {
            throw new IllegalArgumentException("level must be at least KL(f1, f0) = " + rise + " > 0: " + level);
        }
        return new OnOff((int) (level / rise), (int) (level / clean.divergenceTo(attacked)) + 1);
    }

    /** Returns KL(f₀, f₁) / (KL(f₁, f₀) + KL(f₀, f₁)), which every such attack's duty stays under. */
    public static double dutyBound(Gaussian clean, Gaussian attacked) {
        return clean.divergenceTo(attacked) / (attacked.divergenceTo(clean) + clean.divergenceTo(attacked));
    }

    /**
     * Proposition 3's example: for two meters with means μ₀ before and μ₁ after, a density as far from f₀ as from f₁,
     * under which the CUSUM does not drift. Any covariance smaller in size than the variance will do.
     */
    public static Gaussian equallyDivergent(double cleanMean, double attackedMean, double variance, double covariance) {
        return Gaussian.pair((cleanMean + attackedMean) / 2, variance, covariance);
    }
}
