package org.gridvigil.internal.study;

import java.util.Comparator;
import java.util.List;
import org.gridvigil.evaluation.Mean;

/**
 * The numbers of one figure.
 *
 * @param name a file name without its ending
 */
public record Figure(String name, String title, String caption, Axis x, Axis y, List<Series> series) {
    /** An axis. One with categories makes a bar chart, whose points have x = 0, 1, and so on. */
    public record Axis(String label, boolean logarithmic, List<String> categories) {
        static Axis linear(String label) {
            return new Axis(label, false, List.of());
        }

        static Axis log(String label) {
            return new Axis(label, true, List.of());
        }

        static Axis of(String label, List<String> categories) {
            return new Axis(label, false, categories);
        }
    }

    /** One curve, or one colour of bars. */
    public record Series(String name, List<Point> points) {}

    /** A measured y at an x that is exact, or has the 95% bounds {@code xLow} and {@code xHigh}. */
    public record Point(double x, double xLow, double xHigh, Mean y) {
        static Point at(double x, Mean y) {
            return new Point(x, x, x, y);
        }
    }

    /** Returns the y of a series at the x nearest to this one. */
    public Mean at(String seriesName, double nearX) {
        return series.stream()
                .filter(one -> one.name().equals(seriesName))
                .flatMap(one -> one.points().stream())
                .min(Comparator.comparingDouble(point -> Math.abs(point.x() - nearX)))
                .orElseThrow(() -> new IllegalArgumentException(name + " has no series " + seriesName))
                .y();
    }
}
