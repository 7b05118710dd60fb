package org.gridvigil.fleet.internal.format;

import com.fasterxml.jackson.databind.JsonNode;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.MissingMarks;
import org.gridvigil.io.internal.table.RowValues;
import org.gridvigil.io.internal.text.Text;

/** A frame's values with their columns. {@code missing} lists further words or numbers that mean a missing reading. */
public record FrameValues(JsonNode values, FrameColumns columns, MissingMarks missing) implements RowValues {
    public FrameValues {
        if (values.size() != columns.header().size()) {
            throw JsonRecords.invalidField(
                    "values",
                    "as long as 'columns', which has " + columns.header().size() + " items, but it has "
                            + values.size());
        }
    }

    @Override
    public String text(int column) {
        JsonNode value = values.get(column);
        return value.isValueNode() ? value.asText() : value.toString();
    }

    @Override
    public boolean isWords(int column) {
        return !values.get(column).isNumber() && !isMissing(values.get(column));
    }

    @Override
    public double number(int column) {
        JsonNode value = values.get(column);
        if (isMissing(value)) {
            return Double.NaN;
        }
        if (!value.isNumber() || !Double.isFinite(value.doubleValue())) {
            throw new BadInputException(place(column) + ": " + Text.quote(text(column))
                    + " is not a finite number. A missing reading is null.");
        }
        return value.doubleValue();
    }

    private boolean isMissing(JsonNode value) {
        return value.isNull() || (value.isNumber() ? missing.has(value.doubleValue()) : missing.has(value.asText()));
    }

    @Override
    public double status(int column) {
        return isWords(column) ? RowValues.statusOf(text(column)).orElseGet(() -> number(column)) : number(column);
    }

    @Override
    public String place(int column) {
        return "'values', item " + (column + 1) + " (" + columns.header().get(column) + ")";
    }
}
