package org.gridvigil.io.internal.study;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import javax.imageio.ImageIO;
import org.gridvigil.BadInputException;
import org.gridvigil.internal.study.Figure;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Draws a figure, with error bars of two standard errors. A series looks the same in every figure. */
public final class Charts {
    private static final int WIDTH = 1000;
    private static final int HEIGHT = 620;
    private static final int MAX_MARKED_POINTS = 30;
    private static final double GROUP_WIDTH = 0.5;

    /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
    private static final int[] COLOURS = {0x0072B2, 0x009E73, 0xD55E00, 0xCC79A7, 0xE69F00, 0x777777, 0x56B4E9, 0x000000
    };

    private static final Marker[] MARKERS = {
        SeriesMarkers.SQUARE,
        SeriesMarkers.DIAMOND,
        SeriesMarkers.CIRCLE,
        SeriesMarkers.TRIANGLE_UP,
        SeriesMarkers.TRIANGLE_DOWN
    };
    private static final Map<String, String> LEGENDS =
            Map.of("hybrid-cusum", "Algorithm 1", "hybrid-stealth", "Algorithm 2");

    private final Figure figure;
    private final List<String> allNames;
    private final XYChart chart = new XYChart(WIDTH, HEIGHT);

    /** A logarithmic axis has no zero, so smaller values are drawn at this. */
    private final double floor;

    private int errorBars;

    private Charts(Figure figure, List<String> allNames) {
        this.figure = figure;
        this.allNames = allNames;
        double least = values().filter(value -> value > 0).min().orElse(1);
        floor = figure.y().logarithmic()
                ? Math.pow(10, Math.floor(Math.log10(values().anyMatch(value -> value == 0) ? least / 2 : least)))
                : 0;
    }

    private DoubleStream values() {
        return figure.series().stream()
                .flatMap(series -> series.points().stream())
                .mapToDouble(point -> point.y().value())
                .filter(Double::isFinite);
    }

    /** Fails now, and not after the simulation, on a Java that cannot draw text. */
    public static void requireFonts() {
        try {
            new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB)
                    .createGraphics()
                    .getFontMetrics()
                    .stringWidth("x");
        } catch (LinkageError | InternalError | RuntimeException e) {
            throw new BadInputException(
                    "Java cannot draw text on this machine, which the figures need. Install fontconfig, freetype, harfbuzz and a font such as DejaVu.",
                    e);
        }
    }

    /** Writes a PNG. A series takes its look from its position among {@code allNames}. */
    public static void write(Path file, Figure figure, List<String> allNames) {
        try {
            ImageIO.write(new Charts(figure, allNames).draw(), "png", file.toFile());
        } catch (IOException e) {
            throw TextFiles.cannotWrite(file, e);
        }
    }

    private BufferedImage draw() {
        chart.setTitle(figure.title());
        chart.setXAxisTitle(figure.x().categories().isEmpty() ? figure.x().label() : " ");
        boolean hasZeros = figure.y().logarithmic() && values().anyMatch(value -> value == 0);
        chart.setYAxisTitle(figure.y().label() + (hasZeros ? "; 0 is drawn at the bottom" : ""));
        style(chart.getStyler());
        for (int index = 0; index < figure.series().size(); index++) {
            add(figure.series().get(index), index);
        }
        BufferedImage image = BitmapEncoder.getBufferedImage(chart);
        // The library has categories only in charts that cannot take these error bars.
        Graphics2D pen = image.createGraphics();
        pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        pen.setFont(chart.getStyler().getAxisTitleFont());
        pen.setColor(Color.BLACK);
        for (int index = 0; index < figure.x().categories().size(); index++) {
            String label = figure.x().categories().get(index);
            pen.drawString(
                    label,
                    (int) chart.getScreenXFromChart(index)
                            - pen.getFontMetrics().stringWidth(label) / 2,
                    HEIGHT - 20);
        }
        pen.dispose();
        return image;
    }

    private void style(XYStyler style) {
        Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 15);
        style.setChartBackgroundColor(Color.WHITE)
                .setChartTitleFont(font.deriveFont(Font.BOLD, 19))
                .setLegendFont(font)
                .setLegendBorderColor(Color.WHITE)
                .setLegendPosition(Styler.LegendPosition.OutsideE)
                .setPlotBorderColor(Color.GRAY)
                .setChartPadding(16)
                .setMarkerSize(figure.x().categories().isEmpty() ? 10 : 15);
        style.setAxisTitleFont(font)
                .setAxisTickLabelsFont(font.deriveFont(14f))
                .setPlotGridLinesColor(new Color(0xE6E6E6))
                .setPlotGridLinesStroke(new BasicStroke(1))
                .setXAxisLogarithmic(figure.x().logarithmic())
                .setYAxisLogarithmic(figure.y().logarithmic())
                .setYAxisMin(floor)
                .setYAxisTickLabelsFormattingFunction(value -> Text.number(value, 3));
        List<String> categories = figure.x().categories();
        if (categories.isEmpty()) {
            style.setXAxisTickLabelsFormattingFunction(value -> Text.number(value, 3));
            if (!figure.x().logarithmic()) {
                // With a maximum that is no data point, the ticks fall on round numbers.
                double largest = figure.series().stream()
                        .flatMap(series -> series.points().stream())
                        .mapToDouble(Figure.Point::x)
                        .max()
                        .orElse(1);
                style.setXAxisMin(0.0).setXAxisMax(1.01 * largest).setXAxisTickMarkSpacingHint(110);
            }
        } else {
            style.setXAxisMin(-0.5)
                    .setXAxisMax(categories.size() - 0.5)
                    .setPlotGridVerticalLinesVisible(false)
                    .setXAxisTicksVisible(false);
        }
    }

    private void add(Figure.Series series, int index) {
        List<Figure.Point> points = series.points().stream()
                .filter(point -> Double.isFinite(point.y().value()))
                .toList();
        if (points.isEmpty()) {
            return;
        }
        int styleIndex = allNames.contains(series.name())
                ? allNames.indexOf(series.name())
                : (allNames.size() + index) % COLOURS.length;
        Color colour = new Color(COLOURS[styleIndex % COLOURS.length]);
        boolean grouped = !figure.x().categories().isEmpty();
        double shift = grouped ? GROUP_WIDTH * ((index + 0.5) / figure.series().size() - 0.5) : 0;
        XYSeries drawn = chart.addSeries(
                LEGENDS.getOrDefault(series.name(), series.name()),
                points.stream().mapToDouble(point -> point.x() + shift).toArray(),
                points.stream()
                        .mapToDouble(point -> Math.max(floor, point.y().value()))
                        .toArray());
        drawn.setXYSeriesRenderStyle(
                grouped ? XYSeries.XYSeriesRenderStyle.Scatter : XYSeries.XYSeriesRenderStyle.Line);
        drawn.setMarker(points.size() > MAX_MARKED_POINTS ? SeriesMarkers.NONE : MARKERS[styleIndex % MARKERS.length])
                .setMarkerColor(colour)
                .setLineColor(
                        colour) // Algorithms 1 and 2 often coincide, so the first is drawn wide and the second over it.
                .setLineStyle(new BasicStroke(styleIndex == 0 ? 5 : 2.2f));
        for (int at = 0; at < points.size(); at += 1 + points.size() / MAX_MARKED_POINTS) {
            Figure.Point point = points.get(at);
            double x = point.x() + shift;
            double y = point.y().value();
            double halfWidth =
                    Double.isFinite(point.y().error()) ? 2 * point.y().error() : 0;
            if (grouped) {
                stroke(x, floor, x, y, new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 110), 26);
            }
            stroke(x, y - halfWidth, x, y + halfWidth, grouped ? Color.BLACK : colour, 1.2f);
            if (point.xHigh() > point.xLow()) {
                stroke(point.xLow(), y, point.xHigh(), y, colour, 1.2f);
            }
        }
    }

    /** The library's own error bars are upright only, and cannot stop at a logarithmic axis's floor. */
    private void stroke(double fromX, double fromY, double toX, double toY, Color colour, float width) {
        chart.addSeries("stroke " + errorBars++, new double[] {fromX, toX}, new double[] {
                    Math.max(floor, fromY), Math.max(floor, toY)
                })
                .setMarker(SeriesMarkers.NONE)
                .setLineColor(colour)
                .setLineStyle(new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_MITER))
                .setShowInLegend(false);
    }
}
