package org.gridvigil.io.internal.matpower;

import static org.gridvigil.io.internal.matpower.MatElement.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.matpower.Value.Cells;
import org.gridvigil.io.internal.matpower.Value.Chars;
import org.gridvigil.io.internal.matpower.Value.Struct;
import org.gridvigil.io.internal.matpower.Value.Unusable;
import org.gridvigil.io.internal.text.Text;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Sources;

/**
 * The variables of a MAT-file. The MFL library decodes numbers and texts. It trusts every stated size and nests without
 * limit, so structs and cells are opened here, and only the fields that a case can have are decoded at all.
 */
final class MatFile {
    static final String SAVE_AGAIN = "Load it in MATLAB or Octave and save it again: save('case.mat', 'mpc', '-v7').";

    private static final int HEADER = 128;
    private static final int VERSION_AT = 124;
    private static final int VERSION_5 = 0x0100;
    private static final int VERSION_7_3 = 0x0200;

    private static final int CELL = 1;
    private static final int STRUCT = 2;
    private static final int CHAR = 4;
    private static final int SPARSE = 5;
    private static final int FIRST_NUMERIC = 6;
    private static final int LAST_NUMERIC = 15;

    /** An array starts with its flags, its dimensions and its name. */
    private static final int CONTENT = 3;

    private final ResourceLimits limits = new ResourceLimits();

    private MatFile() {}

    static Workspace read(String file, byte[] bytes) {
        try {
            return new Workspace(file, file, new MatFile().variables(file, bytes), List.of(), Map.of());
        } catch (IOException e) {
            throw new BadInputException(
                    file + ": the MAT-file is damaged or truncated (" + e.getMessage() + "). Copy it again. If that"
                            + " does not help: " + SAVE_AGAIN,
                    e);
        } catch (EvaluationException error) {
            throw new BadInputException(file + ": " + error.getMessage(), error);
        }
    }

    private Map<String, Value> variables(String file, byte[] bytes) throws IOException {
        require(bytes.length >= HEADER, "it ends inside its header");
        ByteBuffer all =
                ByteBuffer.wrap(bytes).order(bytes[HEADER - 1] == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        if (all.getShort(VERSION_AT) == VERSION_7_3) {
            throw new BadInputException(file + ": a MAT-file of version 7.3 (HDF5) cannot be read. " + SAVE_AGAIN);
        }
        require(all.getShort(VERSION_AT) == VERSION_5, "its header names no known version");
        Map<String, Value> variables = new HashMap<>();
        long unpacked = 0;
        for (MatElement stored : MatElement.split(MatElement.slice(all, HEADER, bytes.length - HEADER))) {
            boolean compressed = stored.type() == MatElement.COMPRESSED;
            long size = compressed ? stored.unpackedSize() : stored.whole().limit();
            unpacked += size;
            if (unpacked > ResourceLimits.MAX_UNPACKED_BYTES) {
                throw new BadInputException(file + ": the file unpacks to more than "
                        + Text.whole(ResourceLimits.MAX_UNPACKED_BYTES) + " bytes, which is the limit. " + SAVE_AGAIN);
            }
            addVariable(compressed ? stored.unpack((int) size) : stored, variables);
        }
        return variables;
    }

    private void addVariable(MatElement variable, Map<String, Value> variables) throws IOException {
        List<MatElement> parts = parts(variable);
        if (!parts.isEmpty()) {
            String name = parts.get(2).name(0, parts.get(2).data().limit());
            if (kind(parts) == STRUCT && count(parts) == 1) {
                variables.put(name, struct(parts));
            } else if (MatpowerCase.FIELDS.contains(name)) {
                variables.put(name, value(variable, true));
            }
        }
    }

    private Struct struct(List<MatElement> parts) throws IOException {
        require(
                parts.size() >= CONTENT + 2 && parts.get(CONTENT).data().limit() == Integer.BYTES,
                "a struct has no names");
        int width = parts.get(CONTENT).data().getInt(0);
        MatElement names = parts.get(CONTENT + 1);
        List<MatElement> stored = parts.subList(CONTENT + 2, parts.size());
        require((long) width * stored.size() == names.data().limit(), "a struct's names do not match its fields");
        Map<String, Value> fields = new HashMap<>();
        for (int index = 0; index < stored.size(); index++) {
            String name = names.name(index * width, width);
            if (MatpowerCase.FIELDS.contains(name)) {
                fields.put(name, value(stored.get(index), true));
            }
        }
        return Struct.of(fields);
    }

    private Value value(MatElement array, boolean mayBeCells) throws IOException {
        limits.countValues(2L * Value.OVERHEAD);
        List<MatElement> parts = parts(array);
        if (parts.isEmpty()) {
            return Matrix.EMPTY;
        }
        int kind = kind(parts);
        if (kind == CELL && mayBeCells) {
            require(count(parts) == parts.size() - CONTENT, "a cell array is not of its stated size");
            List<Value> items = new ArrayList<>();
            for (MatElement item : parts.subList(CONTENT, parts.size())) {
                items.add(value(item, false));
            }
            return Cells.of(items.size(), 1, items);
        }
        if (kind != CHAR && (kind < FIRST_NUMERIC || kind > LAST_NUMERIC)) {
            return new Unusable(kind == SPARSE ? "a sparse matrix" : "a struct, an object or nested cells");
        }
        if (parts.get(1).data().limit() != 2 * Integer.BYTES) {
            return new Unusable("an array of more than two dimensions");
        }
        require(
                parts.stream()
                        .noneMatch(part -> part.type() >= MatElement.ARRAY && part.type() <= MatElement.COMPRESSED),
                "a table holds another");
        require(
                parts.size() > CONTENT
                        && count(parts) <= parts.get(CONTENT).data().limit(),
                "a table lacks values");
        return decode(array);
    }

    private Value decode(MatElement element) throws IOException {
        try (Array array = new Decoder(element.whole()).decode()) {
            double[] values = limits.allocate(array.getNumRows(), array.getNumCols());
            if (array instanceof Char text) {
                limits.countValues((long) Value.OVERHEAD * text.getNumRows());
                List<String> rows = new ArrayList<>();
                for (int row = 0; row < text.getNumRows(); row++) {
                    rows.add(text.getRow(row));
                }
                return new Chars(rows);
            }
            var numbers = (us.hebi.matlab.mat.types.Matrix) array;
            for (int index = 0; index < values.length; index++) {
                if (numbers.isComplex() && numbers.getImaginaryDouble(index) != 0) {
                    return new Unusable("a table of complex numbers");
                }
                values[index] = numbers.getDouble(index);
            }
            return new Matrix(array.getNumRows(), array.getNumCols(), values, false);
        } catch (EvaluationException error) {
            throw error;
        } catch (RuntimeException e) {
            // The library reports damage with whichever unchecked exception it meets first.
            throw new IOException(Objects.requireNonNullElse(e.getMessage(), "a table cannot be decoded"), e);
        }
    }

    /** Returns an array's parts, of which an empty array may have none. */
    private static List<MatElement> parts(MatElement array) throws IOException {
        require(array.type() == MatElement.ARRAY, "a variable is not an array");
        List<MatElement> parts = MatElement.split(array.data());
        require(
                parts.isEmpty()
                        || (parts.size() >= CONTENT && parts.get(0).data().limit() == 2 * Integer.BYTES),
                "an array has no header");
        return parts;
    }

    private static int kind(List<MatElement> parts) {
        return parts.get(0).data().getInt(0) & 0xFF;
    }

    /** Returns the product of an array's dimensions, as a double so that it cannot overflow. */
    private static double count(List<MatElement> parts) throws IOException {
        ByteBuffer dimensions = parts.get(1).data();
        double count = 1;
        for (int at = 0; at + Integer.BYTES <= dimensions.limit(); at += Integer.BYTES) {
            require(dimensions.getInt(at) >= 0, "an array has a negative size");
            count *= dimensions.getInt(at);
        }
        return count;
    }

    /** Has the library decode a single array, on the heap. */
    private static final class Decoder extends Mat5Reader implements BufferAllocator {
        Decoder(ByteBuffer array) {
            super(Sources.wrap(array).order(array.order()));
        }

        Array decode() throws IOException {
            setBufferAllocator(this);
            return readNestedArray();
        }

        @Override
        public ByteBuffer allocate(int size) {
            return ByteBuffer.allocate(size);
        }

        @Override
        public void release(ByteBuffer buffer) {
            // The garbage collector frees it.
        }
    }
}
