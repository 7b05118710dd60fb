package org.gridvigil.io.internal.matpower;

import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** MATLAB's functions that work on each number by itself. */
final class ElementwiseFunctions {
    private ElementwiseFunctions() {}

    static Optional<DoubleUnaryOperator> ofOne(String name) {
        DoubleUnaryOperator function = switch (name) {
            case "abs" -> Math::abs;
            case "sign" -> Math::signum;
            case "double", "real" -> value -> value;
            case "sqrt" -> real(Math::sqrt);
            case "exp" -> Math::exp;
            case "log" -> real(Math::log);
            case "log10" -> real(Math::log10);
            case "sin" -> Math::sin;
            case "cos" -> Math::cos;
            case "tan" -> Math::tan;
            case "asin" -> real(Math::asin);
            case "acos" -> real(Math::acos);
            case "atan" -> Math::atan;
            case "sinh" -> Math::sinh;
            case "cosh" -> Math::cosh;
            case "tanh" -> Math::tanh;
            case "sind" -> ElementwiseFunctions::sineOfDegrees;
            case "cosd" -> value -> sineOfDegrees(value + 90);
            case "tand" -> value -> sineOfDegrees(value) / sineOfDegrees(value + 90);
            case "asind" -> real(value -> Math.toDegrees(Math.asin(value)));
            case "acosd" -> real(value -> Math.toDegrees(Math.acos(value)));
            case "atand" -> value -> Math.toDegrees(Math.atan(value));
            case "deg2rad" -> Math::toRadians;
            case "rad2deg" -> Math::toDegrees;
            case "floor" -> Math::floor;
            case "ceil" -> Math::ceil;
            case "fix" -> value -> value < 0 ? Math.ceil(value) : Math.floor(value);
            case "round" -> value -> Math.abs(value % 1) == 0.5 ? value + Math.copySign(0.5, value) : Math.rint(value);
            default -> null;
        };
        return Optional.ofNullable(function);
    }

    /** Returns a function whose results are truth values. */
    static Optional<DoubleUnaryOperator> test(String name) {
        DoubleUnaryOperator function = switch (name) {
            case "isnan" -> value -> Double.isNaN(value) ? 1 : 0;
            case "isinf" -> value -> Double.isInfinite(value) ? 1 : 0;
            case "isfinite" -> value -> Double.isFinite(value) ? 1 : 0;
            case "logical" -> value -> Matrix.isTrue(value) ? 1 : 0;
            default -> null;
        };
        return Optional.ofNullable(function);
    }

    static Optional<DoubleBinaryOperator> ofTwo(String name) {
        DoubleBinaryOperator function = switch (name) {
            case "atan2" -> Math::atan2;
            case "hypot" -> Math::hypot;
            case "mod" -> (a, b) -> b == 0 ? a : isMultiple(a, b) ? 0 : a - Math.floor(a / b) * b;
            case "rem" -> (a, b) -> isMultiple(a, b) ? 0 : a % b;
            default -> null;
        };
        return Optional.ofNullable(function);
    }

    /** Returns whether a value is a multiple of a fractional divisor within rounding. In MATLAB, mod(0.3, 0.1) is 0. */
    private static boolean isMultiple(double value, double divisor) {
        double quotient = value / divisor;
        return divisor != Math.rint(divisor)
                && Math.abs(quotient - Math.rint(quotient)) < Math.ulp(1.0) * Math.abs(quotient);
    }

    private static double sineOfDegrees(double degrees) {
        return degrees % 180 == 0 ? 0 : Math.sin(Math.toRadians(degrees % 360));
    }

    /** Wraps a function so that it is refused where MATLAB would give a complex number. Java would give NaN there. */
    private static DoubleUnaryOperator real(DoubleUnaryOperator function) {
        return value -> {
            double result = function.applyAsDouble(value);
            if (Double.isNaN(result) && !Double.isNaN(value)) {
                throw Arithmetic.complex();
            }
            return result;
        };
    }
}
