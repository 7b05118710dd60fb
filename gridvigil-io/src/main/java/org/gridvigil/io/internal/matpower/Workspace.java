package org.gridvigil.io.internal.matpower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.matpower.Value.Struct;
import org.gridvigil.io.internal.text.Text;

/**
 * The variables that a file leaves behind, among which the case must be found.
 *
 * @param end the place to name for something that the file never sets
 * @param results the names of the function's results, if the file is a function
 * @param written tables as the file writes them, before statements change them
 */
record Workspace(
        String file, String end, Map<String, Value> variables, List<String> results, Map<String, Matrix> written) {
    private static final String DEFAULT_NAME = "mpc";
    private static final List<String> VERSION_1_RESULTS =
            List.of("baseMVA", "bus", "gen", "branch", "areas", "gencost");
    private static final int MIN_VERSION_1_RESULTS = 4;

    /** The fields of a case, wherever the file keeps them. */
    final class Fields {
        private final Map<String, Value> values;
        private final String prefix;
        private final Map<String, String> renamed;

        private Fields(Map<String, Value> values, String prefix, Map<String, String> renamed) {
            this.values = values;
            this.prefix = prefix;
            this.renamed = renamed;
        }

        /** Returns what the file calls a field. */
        String name(String field) {
            return prefix + renamed.getOrDefault(field, field);
        }

        Optional<Value> value(String field) {
            return Optional.ofNullable(values.get(renamed.getOrDefault(field, field)));
        }

        /** Returns a table, which has no rows if the file leaves it out. */
        CaseTable table(String field) {
            Value value = value(field).orElse(Matrix.EMPTY);
            if (!(value instanceof Matrix table)) {
                throw new BadInputException(file + ": " + name(field) + " is " + value.description()
                        + ". Make it a table of real numbers.");
            }
            return new CaseTable(file, name(field), table, written.getOrDefault(name(field), Matrix.EMPTY));
        }

        CaseTable require(String field) {
            if (value(field).isEmpty()) {
                throw new BadInputException(end + ": the file ends without setting " + name(field)
                        + " to numbers. Check that it is a whole MATPOWER case.");
            }
            return table(field);
        }
    }

    Fields findCase(Consumer<String> warnings) {
        if (results.size() >= MIN_VERSION_1_RESULTS && !(variables.get(results.get(0)) instanceof Struct)) {
            return separateResults();
        }
        if (!results.isEmpty()) {
            return struct(results.get(0));
        }
        List<String> cases = variables.keySet().stream()
                .filter(name -> variables.get(name) instanceof Struct struct && holdsCase(struct.fields()))
                .sorted()
                .toList();
        boolean separate = holdsCase(variables);
        if (cases.size() + (separate ? 1 : 0) > 1) {
            String found = file + ": the file holds several cases (" + Text.few(cases)
                    + (separate ? " and separate tables" : "") + "). ";
            if (!cases.contains(DEFAULT_NAME)) {
                throw new BadInputException(found + "Call the one to read mpc, or save it alone.");
            }
            warnings.accept(found + "Only mpc is read.");
            return struct(DEFAULT_NAME);
        }
        if (!cases.isEmpty()) {
            return struct(cases.get(0));
        }
        return separate || variables.containsKey("baseMVA")
                ? new Fields(variables, "", Map.of())
                : struct(DEFAULT_NAME);
    }

    private static boolean holdsCase(Map<String, Value> fields) {
        return fields.containsKey("baseMVA") && fields.containsKey("bus");
    }

    private Fields struct(String name) {
        return new Fields(
                variables.get(name) instanceof Struct struct ? struct.fields() : Map.of(), name + ".", Map.of());
    }

    /** A result that lacks its usual name is known by its position, as MATPOWER knows it. */
    private Fields separateResults() {
        Map<String, String> renamed = new HashMap<>();
        for (int index = 0; index < Math.min(results.size(), VERSION_1_RESULTS.size()); index++) {
            if (!results.contains(VERSION_1_RESULTS.get(index)) && !VERSION_1_RESULTS.contains(results.get(index))) {
                renamed.put(VERSION_1_RESULTS.get(index), results.get(index));
            }
        }
        return new Fields(variables, "", renamed);
    }
}
