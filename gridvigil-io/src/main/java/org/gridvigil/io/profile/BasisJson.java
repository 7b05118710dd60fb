package org.gridvigil.io.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.gridvigil.evaluation.ProfileBasis;

/** The part of a profile that holds what was stated of each meter and each branch. */
final class BasisJson {
    /** The resistance, the reactance, the charging and the tap. */
    private static final int BRANCH_VALUES = 4;

    private BasisJson() {}

    static void write(ProfileBasis basis, ObjectNode json) {
        ObjectNode meters = json.putObject("meters");
        basis.meters().forEach((id, meter) -> {
            ObjectNode own = meters.putObject(id)
                    .put("site", meter.site())
                    .put("base", meter.base())
                    .put("sigma", meter.sigma())
                    .put("accuracy", meter.accuracy());
            meter.conversion().forEach(own.putArray("conversion")::add);
        });
        ObjectNode branches = json.putObject("branches");
        basis.branches().forEach((name, values) -> values.forEach(branches.putArray(name)::add));
    }

    static ProfileBasis read(JsonFields json) {
        return new ProfileBasis(
                json.object("meters").each((meters, id) -> readMeter(meters.object(id))),
                json.object("branches").each(BasisJson::readBranch));
    }

    private static ProfileBasis.StatedMeter readMeter(JsonFields json) {
        return new ProfileBasis.StatedMeter(
                json.text("site"),
                json.positive("base"),
                json.numbers("conversion"),
                json.positive("sigma"),
                json.number("accuracy"));
    }

    private static List<Double> readBranch(JsonFields branches, String name) {
        List<Double> values = branches.numbers(name);
        if (values.size() != BRANCH_VALUES) {
            throw branches.damaged(name);
        }
        return values;
    }
}
