package org.gridvigil.internal.checkpoint;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.gridvigil.detect.Baseline;

/**
 * The text by which format 1 put a baseline into its fingerprint. That text had the digits that Java prints for each
 * number, and Java 19 changed them for powers of two and for numbers from 2⁵³ on. A checkpoint may have been saved
 * under either, so this class gives both texts on any Java. Never change it.
 */
public final class Format1Baseline {
    /** From here on, Java 17's digits follow no simple rule. No baseline of real meters has so large a number. */
    private static final double LARGE = 0x1p53;

    private Format1Baseline() {}

    /** Returns the texts that a checkpoint with this baseline may have been saved with. */
    public static List<String> texts(Baseline baseline) {
        return Stream.<DoubleFunction<String>>of(Format1Baseline::asJava17, Format1Baseline::asJava19)
                .map(digits -> text(baseline, digits))
                .distinct()
                .toList();
    }

    private static String text(Baseline baseline, DoubleFunction<String> digits) {
        Map<String, String> meters = new TreeMap<>();
        baseline.meters()
                .forEach((id, meter) -> meters.put(
                        id,
                        "Habit[offset=" + digits.apply(meter.offset())
                                + ", gain=" + digits.apply(meter.gain())
                                + ", sigma=" + digits.apply(meter.sigma())
                                + ", movement=" + digits.apply(meter.movement())
                                + ", residual=Residual[correlation="
                                + digits.apply(meter.residual().correlation())
                                + ", innovation="
                                + digits.apply(meter.residual().innovation())
                                + ", memory=" + digits.apply(meter.residual().memory())
                                + ", slack=" + digits.apply(meter.residual().slack())
                                + ", spike=" + digits.apply(meter.residual().spike()) + "]]"));
        Map<String, String> branches = new TreeMap<>();
        baseline.branches()
                .forEach((name, branch) -> branches.put(
                        name,
                        "Correction[resistance=" + digits.apply(branch.resistance())
                                + ", reactance=" + digits.apply(branch.reactance())
                                + ", charging=" + digits.apply(branch.charging())
                                + ", tap=" + digits.apply(branch.tap()) + "]"));
        return "Baseline[meters=" + meters + ", branches=" + branches + ", rows=" + baseline.rows() + "]";
    }

    /** Java 17 takes the gap below a power of two, which is the smaller, for the gap above it too. */
    static String asJava17(double value) {
        return isSmallPowerOfTwo(value)
                ? shortest(value, Math.abs(value) - Math.nextDown(Math.abs(value)))
                : Double.toString(value);
    }

    /** Java 19 prints the shortest decimal that reads back as the same number. */
    static String asJava19(double value) {
        boolean differs = isSmallPowerOfTwo(value) || (Math.abs(value) >= LARGE && Double.isFinite(value));
        return differs ? shortest(value, Math.ulp(value)) : Double.toString(value);
    }

    /** Powers of two from 2⁻¹⁰ up have too few digits to be printed in two ways. */
    private static boolean isSmallPowerOfTwo(double value) {
        double size = Math.abs(value);
        return size >= Double.MIN_NORMAL && size <= 0x1p-10 && size == Math.scalb(1.0, Math.getExponent(size));
    }

    /** Returns the nearest of the shortest decimals that read back as the value and are at most half a gap above it. */
    private static String shortest(double value, double gapAbove) {
        BigDecimal exact = new BigDecimal(Math.abs(value));
        BigDecimal highest = exact.add(new BigDecimal(gapAbove).divide(BigDecimal.valueOf(2)));
        for (int digits = 2; ; digits++) {
            for (RoundingMode mode : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP, RoundingMode.DOWN)) {
                BigDecimal decimal = exact.round(new MathContext(digits, mode)).stripTrailingZeros();
                if (decimal.compareTo(highest) <= 0 && Double.parseDouble(decimal.toString()) == Math.abs(value)) {
                    String figures = decimal.unscaledValue().toString();
                    return (value < 0 ? "-" : "") + figures.charAt(0) + "."
                            + (figures.length() > 1 ? figures.substring(1) : "0") + "E"
                            + (figures.length() - 1 - decimal.scale());
                }
            }
        }
    }
}
