package org.gridvigil.io.internal.matpower;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridvigil.io.internal.matpower.Value.Struct;

/**
 * The results of MATPOWER's idx functions, in the order that they return them. That is not always the order of the
 * columns. Each name is one more than the name before, unless it gives its own number.
 */
final class ColumnNames {
    private static final String BUS =
            "PQ PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN"
                    + " LAM_P LAM_Q MU_VMAX MU_VMIN";
    private static final String BRANCH = "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS"
            + " PF=14 QF PT QT MU_SF MU_ST ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX";
    private static final String GENERATOR = "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN"
            + " MU_PMAX=22 MU_PMIN MU_QMAX MU_QMIN PC1=11 PC2 QC1MIN QC1MAX QC2MIN QC2MAX"
            + " RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF";
    private static final String COST = "PW_LINEAR POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST";
    private static final String DC_LINE = "F_BUS T_BUS BR_STATUS PF PT QF QT VF VT PMIN PMAX QMINF QMAXF QMINT QMAXT"
            + " LOSS0 LOSS1 MU_PMIN MU_PMAX MU_QMINF MU_QMAXF MU_QMINT MU_QMAXT";

    private static final Map<String, List<Value>> RESULTS = Map.of(
            "idx_bus", List.copyOf(numbered(BUS).values()),
            "idx_brch", List.copyOf(numbered(BRANCH).values()),
            "idx_gen", List.copyOf(numbered(GENERATOR).values()),
            "idx_cost", List.copyOf(numbered(COST).values()),
            "idx_dcline", List.of(Struct.of(numbered(DC_LINE))));

    /** The variables that define_constants sets. */
    static final Map<String, Value> CONSTANTS = Map.copyOf(numbered(BUS, BRANCH, GENERATOR, COST));

    private ColumnNames() {}

    static Optional<List<Value>> results(String function) {
        return Optional.ofNullable(RESULTS.get(function));
    }

    private static Map<String, Value> numbered(String... lists) {
        Map<String, Value> numbers = new LinkedHashMap<>();
        for (String list : lists) {
            int number = 0;
            for (String entry : list.split(" ", -1)) {
                String[] parts = entry.split("=", -1);
                number = parts.length == 2 ? Integer.parseInt(parts[1]) : number + 1;
                numbers.put(parts[0], Matrix.of(number));
            }
        }
        return numbers;
    }
}
