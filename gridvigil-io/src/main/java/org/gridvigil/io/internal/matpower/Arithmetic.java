package org.gridvigil.io.internal.matpower;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** MATLAB's operators on real tables. A result that would be complex is refused. */
final class Arithmetic {
    /** The rounding error, in units in the last place, by which a range may miss its end. */
    private static final int RANGE_TOLERANCE_ULPS = 3;

    private final ResourceLimits limits;

    Arithmetic(ResourceLimits limits) {
        this.limits = limits;
    }

    Matrix unary(String operator, Matrix operand) {
        return switch (operator) {
            case "-" -> map(operand, false, value -> -value);
            case "+" -> map(operand, false, value -> value);
            default -> map(operand, true, value -> Matrix.isTrue(value) ? 0 : 1);
        };
    }

    Matrix binary(String operator, Matrix left, Matrix right) {
        if ((operator.equals("/") && !right.isScalar())
                || (operator.equals("^") && !(left.isScalar() && right.isScalar()))) {
            throw new EvaluationException("'" + operator + "' on a table is matrix algebra, which is not evaluated; '."
                    + operator + "' works value by value");
        }
        return switch (operator) {
            case "+" -> combine(left, right, false, Double::sum);
            case "-" -> combine(left, right, false, (a, b) -> a - b);
            case "*" -> left.isScalar() || right.isScalar() ? binary(".*", left, right) : product(left, right);
            case ".*" -> combine(left, right, false, (a, b) -> a * b);
            case "/", "./" -> combine(left, right, false, (a, b) -> a / b);
            case "^", ".^" -> combine(left, right, false, Arithmetic::power);
            case "==" -> combine(left, right, true, (a, b) -> a == b ? 1 : 0);
            case "~=", "!=" -> combine(left, right, true, (a, b) -> a != b ? 1 : 0);
            case "<" -> combine(left, right, true, (a, b) -> a < b ? 1 : 0);
            case "<=" -> combine(left, right, true, (a, b) -> a <= b ? 1 : 0);
            case ">" -> combine(left, right, true, (a, b) -> a > b ? 1 : 0);
            case ">=" -> combine(left, right, true, (a, b) -> a >= b ? 1 : 0);
            case "&" -> combine(left, right, true, (a, b) -> Matrix.isTrue(Math.min(Math.abs(a), Math.abs(b))) ? 1 : 0);
            case "|" -> combine(left, right, true, (a, b) -> Matrix.isTrue(Math.max(Math.abs(a), Math.abs(b))) ? 1 : 0);
            default -> throw new IllegalArgumentException("not an operator: " + operator);
        };
    }

    Matrix map(Matrix operand, boolean logical, DoubleUnaryOperator function) {
        double[] result = limits.allocate(operand.rows(), operand.columns());
        for (int index = 0; index < result.length; index++) {
            result[index] = function.applyAsDouble(operand.get(index));
        }
        return new Matrix(operand.rows(), operand.columns(), result, logical);
    }

    /** Works value by value. A single row or column is repeated to match the other side. */
    Matrix combine(Matrix left, Matrix right, boolean logical, DoubleBinaryOperator function) {
        int rows = left.rows() == 1 ? right.rows() : left.rows();
        int columns = left.columns() == 1 ? right.columns() : left.columns();
        if ((right.rows() != 1 && right.rows() != rows) || (right.columns() != 1 && right.columns() != columns)) {
            throw mismatch(left, right);
        }
        double[] result = limits.allocate(rows, columns);
        for (int index = 0; index < result.length; index++) {
            int row = index % rows;
            int column = index / rows;
            result[index] = function.applyAsDouble(repeated(left, row, column), repeated(right, row, column));
        }
        return new Matrix(rows, columns, result, logical);
    }

    private static double repeated(Matrix table, int row, int column) {
        return table.get(table.rows() == 1 ? 0 : row, table.columns() == 1 ? 0 : column);
    }

    private Matrix product(Matrix left, Matrix right) {
        if (left.columns() != right.rows()) {
            throw mismatch(left, right);
        }
        double[] result = limits.allocate(left.rows(), right.columns());
        limits.countSteps(4L * result.length * left.columns());
        for (int index = 0; index < result.length; index++) {
            int row = index % left.rows();
            int column = index / left.rows();
            for (int inner = 0; inner < left.columns(); inner++) {
                result[index] += left.get(row, inner) * right.get(inner, column);
            }
        }
        return new Matrix(left.rows(), right.columns(), result, false);
    }

    /**
     * Returns {@code first:step:last}. It includes {@code last} even if rounding makes the final step fall just short.
     */
    Matrix range(double first, double step, double last) {
        if (!Double.isFinite(first) || !Double.isFinite(step) || !Double.isFinite(last)) {
            throw new EvaluationException("a range needs finite numbers");
        }
        double steps = (last - first) / step;
        double miss = Math.abs(first + Math.rint(steps) * step - last);
        boolean reaches = miss <= RANGE_TOLERANCE_ULPS * Math.ulp(Math.max(Math.abs(first), Math.abs(last)));
        double count = step == 0 || steps < 0 ? 0 : 1 + (reaches ? Math.rint(steps) : Math.floor(steps));
        double[] result = limits.allocate(1, (long) count);
        for (int index = 0; index < result.length; index++) {
            result[index] = step > 0 ? Math.min(last, first + index * step) : Math.max(last, first + index * step);
        }
        return new Matrix(1, result.length, result, false);
    }

    private static double power(double base, double exponent) {
        if (base < 0 && Double.isFinite(exponent) && exponent != Math.rint(exponent)) {
            throw complex();
        }
        return base == 1 ? 1 : Math.pow(base, exponent);
    }

    static EvaluationException complex() {
        return new EvaluationException("the result is a complex number");
    }

    static EvaluationException mismatch(Matrix left, Matrix right) {
        return new EvaluationException("the sizes do not fit: " + left.description() + " and " + right.description());
    }
}
