package org.gridvigil.internal.vigil.identify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.vigil.DenseDc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The search for a set of bad meters, against trying every small set with dense least squares. */
class SubsetSearchTest {
    private static final Setup SETUP =
            TestGrids.fullyMetered(TestGrids.meshed(8, 2), ModelKind.UNIT).build();
    private static final SimpleMatrix P = DenseDc.projection(DenseDc.jacobian(SETUP, Set.of()));
    private static final int METERS = P.getNumRows();
    private static final double COST = Math.log(METERS) + 5;

    private static ResidualSpace space(SimpleMatrix projection, double[] errors) {
        return new ResidualSpace(
                projection.diag().getDDRM().getData(),
                meter -> projection.getColumn(meter).getDDRM().getData(),
                List.of(projection.mult(new SimpleMatrix(errors)).getDDRM().getData()),
                1e-3);
    }

    private static double[] noise(int meters, SplittableRandom random) {
        return DoubleStream.generate(random::nextGaussian).limit(meters).toArray();
    }

    private static SimpleMatrix among(List<Integer> meters) {
        SimpleMatrix part = new SimpleMatrix(meters.size(), meters.size());
        for (int entry = 0; entry < part.getNumElements(); entry++) {
            part.set(entry, P.get(meters.get(entry / meters.size()), meters.get(entry % meters.size())));
        }
        return part;
    }

    /** With extra variances Γ on a set, ln L = ½ (uᵀ(Γ⁻¹ + P)⁻¹u − ln |I + ΓP|) on that set's rows and columns. */
    private static double logLikelihood(List<Integer> set, double[] extra, double[] residuals) {
        SimpleMatrix u = new SimpleMatrix(
                set.stream().mapToDouble(meter -> residuals[meter]).toArray());
        SimpleMatrix gamma = SimpleMatrix.diag(extra);
        SimpleMatrix p = among(set);
        return (u.dot(gamma.invert().plus(p).solve(u))
                        - Math.log(SimpleMatrix.identity(set.size())
                                .plus(gamma.mult(p))
                                .determinant()))
                / 2;
    }

    /** Returns the set of up to three meters with the best likelihood less costs, each with its least-squares error. */
    private static List<Integer> bruteForce(double[] residuals) {
        List<Integer> best = List.of();
        double bestScore = 0;
        for (int first = 0; first < METERS; first++) {
            for (int second = first; second < METERS; second++) {
                for (int third = second; third < METERS; third++) {
                    List<Integer> set =
                            Stream.of(first, second, third).distinct().toList();
                    if (among(set).determinant() > 1e-6) {
                        SimpleMatrix u = new SimpleMatrix(set.stream()
                                .mapToDouble(meter -> residuals[meter])
                                .toArray());
                        double[] extra = among(set)
                                .solve(u)
                                .elementPower(2)
                                .plus(1e-9)
                                .getDDRM()
                                .getData();
                        double score = logLikelihood(set, extra, residuals) - COST * set.size();
                        best = score > bestScore ? set : best;
                        bestScore = Math.max(score, bestScore);
                    }
                }
            }
        }
        return best;
    }

    @Test
    void rankOneUpdatesGiveTheDenseLikelihood() {
        ResidualSpace space = space(P, noise(METERS, new SplittableRandom(1)));
        RemainingResiduals remaining = new RemainingResiduals(space);
        remaining.add(2, 30);
        remaining.add(3, 0.5);
        remaining.add(14, 400);

        assertThat(remaining.logLikelihood())
                .isCloseTo(
                        logLikelihood(
                                List.of(2, 3, 14),
                                new double[] {30, 0.5, 400},
                                space.vectors().get(0)),
                        within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void findsTheBestSet(int badMeters) {
        SplittableRandom random = new SplittableRandom(badMeters);
        for (int trial = 0; trial < 40; trial++) {
            double[] errors = noise(METERS, random);
            random.ints(0, METERS)
                    .distinct()
                    .limit(badMeters)
                    .forEach(meter -> errors[meter] += random.nextBoolean() ? 30 : -20);
            ResidualSpace space = space(P, errors);

            assertThat(new SubsetSearch(space, Map.of(), meter -> COST).run().keySet())
                    .as("trial %d", trial)
                    .hasSize(badMeters)
                    .containsExactlyInAnyOrderElementsOf(
                            bruteForce(space.vectors().get(0)));
        }
    }

    @Test
    void anInnocentMeterWithTheLargestResidualIsNotNamed() {
        int misleading = 0;
        for (int pair = 0; pair < METERS * METERS; pair++) {
            int first = pair / METERS;
            int second = pair % METERS;
            double[] errors = new double[METERS];
            errors[first] = 40;
            errors[second] = first < second ? 40 : -40;
            ResidualSpace space = space(P, errors);
            double[] residuals = space.vectors().get(0);
            int largest = IntStream.range(0, METERS)
                    .boxed()
                    .max(Comparator.comparingDouble(meter -> residuals[meter] * residuals[meter] / P.get(meter, meter)))
                    .orElseThrow();
            if (largest != first && largest != second) {
                misleading++;
                assertThat(new SubsetSearch(space, Map.of(), meter -> COST)
                                .run()
                                .keySet())
                        .containsExactlyInAnyOrderElementsOf(bruteForce(residuals))
                        .containsExactlyInAnyOrder(first, second);
            }
        }
        assertThat(misleading).isPositive();
    }

    @Test
    void twoMetersThatCheckOnlyEachOtherAreAlternatives() {
        Grid line = TestGrids.chain(2);
        Setup setup = Setup.builder(line, TestGrids.meters(line, "P:1-2 P:2-1"))
                .model(ModelKind.UNIT)
                .build();
        SubsetSearch search = new SubsetSearch(
                space(DenseDc.projection(DenseDc.jacobian(setup, Set.of())), new double[] {20, 0}),
                Map.of(),
                meter -> COST);

        Map<Integer, Double> members = search.run();

        // The two flows must add up to zero, so the same error on the other meter would leave the same residuals.
        assertThat(members).hasSize(1);
        int member = members.keySet().iterator().next();
        assertThat(search.alternatives(members, member)).containsOnlyKeys(1 - member);
        assertThat(search.alternatives(members, member).get(1 - member)).isCloseTo(1, within(1e-9));
    }
}
