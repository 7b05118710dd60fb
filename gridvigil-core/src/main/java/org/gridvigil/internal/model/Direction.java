package org.gridvigil.internal.model;

/**
 * How the readings change with one value of the network, at a fixed state: a sparse column of derivatives.
 *
 * @param meters the meters that it changes
 * @param slopes the derivative of each of those
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and its arrays never change.
public record Direction(int[] meters, double[] slopes) {
    /** Returns a new array with the change of every meter's reading for a move of this size. */
    public double[] times(double size, int allMeters) {
        double[] change = new double[allMeters];
        for (int index = 0; index < meters.length; index++) {
            change[meters[index]] += size * slopes[index];
        }
        return change;
    }
}
