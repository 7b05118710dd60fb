package org.gridvigil.internal.paper;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.checkpoint.Format1;
import org.jspecify.annotations.Nullable;

/** A comparison detector on the paper's pre-attack filter. */
final class ComparisonDetector implements Detector {
    private final Setup setup;
    private final String name;
    private final ComparisonMethod method;
    private final LinearSystem system;
    private final CleanFilter clean;
    private final @Nullable InnovationNorm norm;
    private final double threshold;
    private boolean started;
    private double value;

    ComparisonDetector(
            Setup setup,
            String name,
            ComparisonMethod method,
            LinearSystem system,
            @Nullable InnovationNorm norm,
            double threshold) {
        this.setup = setup;
        this.name = name;
        this.method = method;
        this.system = system;
        this.norm = norm;
        this.threshold = threshold;
        clean = new CleanFilter(system);
    }

    @Override
    public boolean update(Interval interval) {
        system.read(interval, clean.filter().state());
        if (clean.restart()) {
            value = method == ComparisonMethod.NP_CUSUM && value < threshold ? value : 0;
            return false;
        }
        clean.step();
        if (!started) {
            started = true;
            return false;
        }
        value = switch (method) {
            case NP_CUSUM ->
                Math.max(
                        0,
                        (value >= threshold ? 0 : value)
                                + distance()
                                - Objects.requireNonNull(norm).expected(system));
            case EUCLIDEAN -> distance();
            case COSINE -> dissimilarity();
        };
        return value >= threshold;
    }

    private double distance() {
        double sum = 0;
        for (int meter = 0; meter < system.meters(); meter++) {
            if (system.count(meter) > 0) {
                double innovation = clean.filter().innovation(meter);
                sum += system.scatter(meter) + system.count(meter) * innovation * innovation;
            }
        }
        return Math.sqrt(sum);
    }

    private double dissimilarity() {
        double product = 0;
        double read = 0;
        double predicted = 0;
        for (int meter = 0; meter < system.meters(); meter++) {
            int count = system.count(meter);
            if (count > 0) {
                double mean = system.mean(meter);
                double prediction = clean.filter().predicted(meter);
                product += count * mean * prediction;
                read += system.scatter(meter) + count * mean * mean;
                predicted += count * prediction * prediction;
            }
        }
        return read > 0 && predicted > 0 ? 1 - product / Math.sqrt(read * predicted) : read + predicted > 0 ? 1 : 0;
    }

    @Override
    public List<Statistic> statistics() {
        return List.of(new Statistic(name, value, threshold));
    }

    @Override
    public double score() {
        return value;
    }

    @Override
    public Optional<Estimate> estimate() {
        return Optional.of(clean.filter());
    }

    @Override
    public void archive(Archive given) {
        Archive archive = Format1.comparisonDetector(given, setup);
        archive.section("comparison-detector", 1, version -> {
            system.archive(archive);
            clean.archive(archive);
            started = archive.keep(started);
            value = archive.keep(value);
        });
    }
}
