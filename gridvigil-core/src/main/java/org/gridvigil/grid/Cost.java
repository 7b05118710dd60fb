package org.gridvigil.grid;

import java.util.List;

/** A generator's cost per hour, as a function of its per-unit active output. */
public sealed interface Cost {
    /** For a generator whose file gives no cost. */
    Cost UNKNOWN = new Polynomial(List.of());

    /** A polynomial; the coefficient at position n multiplies the n-th power of the output. */
    record Polynomial(List<Double> coefficients) implements Cost {
        /** Copies the coefficients. */
        public Polynomial {
            coefficients = List.copyOf(coefficients);
        }
    }

    /** Straight pieces through the points (outputs[i], costs[i]). */
    record Piecewise(List<Double> outputs, List<Double> costs) implements Cost {
        /** Copies the points. */
        public Piecewise {
            outputs = List.copyOf(outputs);
            costs = List.copyOf(costs);
        }
    }
}
