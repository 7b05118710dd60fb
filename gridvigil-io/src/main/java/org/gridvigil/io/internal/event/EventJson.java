package org.gridvigil.io.internal.event;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.io.internal.output.BusRole;
import org.gridvigil.io.internal.output.FindingText;
import org.gridvigil.io.internal.output.WatchedShare;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.meter.Unit;
import org.gridvigil.monitor.Event;

/** Writes events as JSON, reads them back, and describes them in words for an operator. */
public final class EventJson {
    private static final int DIGITS = 6;
    private static final ObjectMapper MAPPER = new ObjectMapper()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private EventJson() {}

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** Reads one JSON object, and refuses anything else. */
    public static ObjectNode parse(String text) {
        try {
            if (MAPPER.readTree(text) instanceof ObjectNode object) {
                return object;
            }
            throw new BadInputException("this is not a JSON object.");
        } catch (JsonProcessingException e) {
            throw new BadInputException("this is not JSON: " + e.getOriginalMessage() + ".", e);
        }
    }

    public static ObjectNode toJson(Event event) {
        Finding finding = event.finding();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("event", event.type().label())
                .put("incident", event.incident())
                .put("kind", finding.kind().label())
                .put("step", event.step())
                .put("time", event.time().isEmpty() ? null : event.time())
                .put("since", finding.since());
        finding.tests().forEach(json.putArray("tests")::add);
        ArrayNode meters = json.putArray("meters");
        for (Accusation accused : finding.meters()) {
            ObjectNode meter = meters.addObject()
                    .put("id", accused.meter().id())
                    .put("attack", accused.attack().label());
            putNumber(meter, "bias", accused.bias());
            putNumber(meter, "variance", accused.variance());
            meter.put("unit", accused.meter().unit().symbol());
            if (accused.group() > 0) {
                meter.put("group", accused.group());
            }
        }
        finding.branches().forEach(json.putArray("branches")::add);
        if (!finding.buses().isEmpty()) {
            finding.buses().forEach(json.putArray(BusRole.in(finding).field())::add);
        }
        finding.cause().ifPresent(cause -> json.put("cause", cause.label()));
        for (String id : finding.devices()) {
            ObjectNode device = json.withArrayProperty("devices").addObject().put("id", id);
            finding.cause().ifPresent(cause -> device.put("cause", cause.label()));
        }
        return finding.note().isEmpty() ? json : json.put("note", finding.note());
    }

    /** Adds a number to six digits; JSON has no NaN or infinity, so those are null. */
    public static void putNumber(ObjectNode json, String field, double value) {
        if (!Double.isFinite(value)) {
            json.putNull(field);
        } else {
            json.putRawValue(field, new RawValue(Text.number(value, DIGITS)));
        }
    }

    /** Adds the latest and the mean share of the meters that are watched, if the detector tells them. */
    public static ObjectNode putWatchedShare(ObjectNode json, WatchedShare watched) {
        watched.last().ifPresent(share -> putNumber(json, "watchedShare", share));
        watched.mean().ifPresent(share -> putNumber(json, "meanWatchedShare", share));
        return json;
    }

    /**
     * Returns the event with its incident number increased by {@code earlier}, the count of earlier monitors'
     * incidents.
     */
    public static Event withIncidentOffset(int earlier, Event event) {
        return event.toBuilder().incident(earlier + event.incident()).build();
    }

    /** Returns the event that clears an open incident when its monitor is replaced by a new one. */
    public static ObjectNode clearOnReplacement(ObjectNode latest) {
        return latest.deepCopy()
                .put("event", Event.Type.CLEAR.label())
                .put(
                        "note",
                        "Closed because the set-up or the source was changed, and not because the readings became sound.");
    }

    /** Reads an event. An accused meter is left out if {@code meters} does not find it. */
    public static Event read(JsonNode json, Function<JsonNode, Optional<Meter>> meters) {
        List<Accusation> accused = new ArrayList<>();
        json.path("meters")
                .forEach(one -> meters.apply(one)
                        .ifPresent(meter -> accused.add(new Accusation(
                                meter,
                                enumConstant(Accusation.Type.class, one.path("attack")),
                                one.path("bias").asDouble(),
                                one.path("variance").asDouble(),
                                one.path("group").asInt()))));
        Finding.Builder finding = Finding.builder(
                        0,
                        enumConstant(Finding.Kind.class, json.path("kind")),
                        json.path("since").asLong())
                .tests(texts(json.path("tests")))
                .meters(accused)
                .branches(texts(json.path("branches")))
                .buses(Stream.of(BusRole.values())
                        .flatMap(role -> texts(json.path(role.field())).stream())
                        .toList())
                .devices(json.path("devices")
                        .valueStream()
                        .map(device -> device.path("id").asText())
                        .toList())
                .note(json.path("note").asText(""));
        // A later release may write a cause that this one does not know. The kind then still says what happened.
        Stream.of(Finding.Cause.values())
                .filter(cause -> cause.label().equals(json.path("cause").asText()))
                .forEach(finding::cause);
        Event.Type type = enumConstant(Event.Type.class, json.path("event"));
        return Event.builder(
                        type, json.path("incident").asInt(), json.path("step").asLong(), finding.build())
                .time(json.path("time").asText(""))
                .build();
    }

    /** Returns the {@code headline}, the {@code effects} on its meters in their order, and any {@code remarks}. */
    public static ObjectNode describe(JsonNode json) {
        Finding finding = read(json, one -> Optional.of(placeholderMeter(one))).finding();
        ObjectNode description = object().put("headline", FindingText.headline(finding));
        finding.meters().stream().map(FindingText::effect).forEach(description.putArray("effects")::add);
        FindingText.remarks(finding).forEach(description.putArray("remarks")::add);
        return description;
    }

    /** Returns the names of the things at fault, for a list of incidents. */
    public static String where(JsonNode json) {
        return FindingText.where(
                read(json, one -> Optional.of(placeholderMeter(one))).finding());
    }

    /** Returns a meter with only the right name and unit. That is enough for the text, so the grid is not needed. */
    private static Meter placeholderMeter(JsonNode meter) {
        Unit unit = Stream.of(Unit.values())
                .filter(one -> one.symbol().equals(meter.path("unit").asText()))
                .findFirst()
                .orElse(Unit.PU);
        return new Meter(meter.path("id").asText(), Site.atBus(Quantity.VOLTAGE, 0), unit, 1, 1);
    }

    private static <T extends Enum<T>> T enumConstant(Class<T> type, JsonNode label) {
        return Enum.valueOf(type, label.asText().toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    public static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }
}
