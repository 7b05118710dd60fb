package org.gridvigil.io.profile;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.evaluation.ProfileBasis;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.text.TextFiles;

/** Reads and writes a profile as JSON. Every release reads the formats of all earlier releases. */
public final class ProfileFile {
    private static final String FORMAT_NAME = "gridvigil-profile";
    private static final int VERSION = 2;

    private ProfileFile() {}

    /** Writes a profile in the newest format. */
    public static void write(Path file, Profile profile) {
        Profile.Subject subject = profile.subject();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("format", FORMAT_NAME)
                .put("version", VERSION)
                .put("detector", profile.detector());
        json.putObject("grid").put("name", subject.gridName()).put("fingerprint", subject.gridPrint());
        json.putObject("meters")
                .put("count", subject.meters())
                .put("fingerprint", subject.meterPrint())
                .put("medianSigma", subject.medianSigma());
        json.put("model", subject.model().label()).put("samples", subject.samples());
        subject.processSigma().ifPresent(sigma -> json.put("processSigma", sigma));
        json.put("falseAlarmPeriod", profile.falseAlarmPeriod());
        Calibration calibration = profile.calibration();
        ObjectNode parameters = json.putObject("parameters");
        calibration.parameters().forEach((name, value) -> parameters.put(name, value));
        MeasuredPeriod period = calibration.measured();
        ObjectNode measured =
                json.putObject("measured").put("alarms", period.alarms()).put("steps", period.steps());
        EventJson.putNumber(measured, "period", period.mean());
        EventJson.putNumber(measured, "low", period.low());
        EventJson.putNumber(measured, "high", period.high());
        calibration.remarks().forEach(json.putArray("remarks")::add);
        WorklistJson.write(calibration.worklist(), json.putArray("worklist"));
        calibration.baseline().ifPresent(baseline -> BaselineJson.write(baseline, json.putObject("baseline")));
        BasisJson.write(profile.basis(), json.putObject("basis"));
        TextFiles.write(file, json.toPrettyString() + "\n");
    }

    /** Reads a profile, and refuses a damaged one or one from a later release. */
    public static Profile read(Path file) {
        String text = TextFiles.read(file);
        try {
            return parse(new JsonFields(new ObjectMapper().readTree(text), ""));
        } catch (JsonProcessingException e) {
            String place = e.getLocation() == null
                    ? ""
                    : ", line " + e.getLocation().getLineNr() + ", column "
                            + e.getLocation().getColumnNr();
            throw new BadInputException(
                    file + place + ": this is not whole JSON. Use a profile as 'gridvigil calibrate' wrote it.", e);
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
    }

    private static Profile parse(JsonFields json) {
        if (!json.has("format") || !json.text("format").equals(FORMAT_NAME)) {
            throw new BadInputException("this is not a profile. Make one with 'gridvigil calibrate'.");
        }
        long version = json.integer("version");
        if (version > VERSION) {
            throw new BadInputException("the profile has format version " + version + ", and this release reads up to "
                    + VERSION + ". Upgrade GridVigil, or calibrate again.");
        }
        ModelKind model = Arrays.stream(ModelKind.values())
                .filter(kind -> kind.label().equals(json.text("model")))
                .findFirst()
                .orElseThrow(() -> json.damaged("model"));
        Profile.Subject subject = new Profile.Subject(
                json.object("grid").text("name"),
                json.object("grid").text("fingerprint"),
                (int) json.object("meters").integer("count"),
                json.object("meters").text("fingerprint"),
                json.object("meters").number("medianSigma"),
                model,
                (int) json.integer("samples"),
                json.has("processSigma") ? OptionalDouble.of(json.number("processSigma")) : OptionalDouble.empty());
        JsonFields parameters = json.object("parameters");
        Calibration calibration = new Calibration(
                parameters.names().stream().collect(Collectors.toMap(name -> name, parameters::number)),
                new MeasuredPeriod(
                        json.object("measured").integer("alarms"),
                        json.object("measured").integer("steps")),
                json.texts("remarks"),
                json.has("baseline")
                        ? Optional.of(BaselineJson.read(json.object("baseline"), version))
                        : Optional.empty(),
                version < 2 ? List.of() : WorklistJson.read(json.objects("worklist")));
        return new Profile(
                json.text("detector"),
                subject,
                json.number("falseAlarmPeriod"),
                calibration,
                version < 2 ? ProfileBasis.NONE : BasisJson.read(json.object("basis")));
    }
}
