package org.gridvigil.internal.paper;

/** The three tests of Algorithm 2. */
public enum PaperStatistic {
    /** g ≥ h */
    CUSUM("cusum", "h"),
    /** β ≥ φ */
    SHEWHART("shewhart", "phi"),
    /** Pearson's χ over the sliding window ≥ its threshold */
    CHI_SQUARED("chi-squared", "chi");

    private final String label;
    private final String parameter;

    PaperStatistic(String label, String parameter) {
        this.label = label;
        this.parameter = parameter;
    }

    public String label() {
        return label;
    }

    /** Returns the name of the parameter that is its threshold. */
    public String parameter() {
        return parameter;
    }

    public double threshold(PaperSettings settings) {
        return switch (this) {
            case CUSUM -> settings.h();
            case SHEWHART -> settings.phi();
            case CHI_SQUARED -> settings.chi();
        };
    }
}
