package org.gridvigil.fleet.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonRecordsTest {
    private static ObjectNode largeEvent(String area) {
        ObjectNode event = JsonRecords.create().put("area", area).put("incident", 1);
        event.putArray("tests").add("silence");
        ArrayNode meters = event.putArray("meters");
        for (int meter = 0; meter < 40_000; meter++) {
            meters.addObject().put("id", area + ":" + meter).put("attack", "silent");
        }
        return event;
    }

    @Test
    void largeEventsAreSplitToFitAndJoinedThoughAreasInterleave() {
        List<byte[]> north = JsonRecords.split(largeEvent("north"));
        List<byte[]> south = JsonRecords.split(largeEvent("south"));
        assertThat(north).hasSizeGreaterThan(2).allMatch(part -> part.length <= 512 * 1024);
        RecordAssembler assembler = new RecordAssembler();
        List<ObjectNode> joined = new ArrayList<>();
        for (int part = 0; part < north.size(); part++) {
            assembler.add(JsonRecords.read(north.get(part))).ifPresent(joined::add);
            assembler.add(JsonRecords.read(south.get(part))).ifPresent(joined::add);
        }
        assertThat(joined.equals(List.of(
                        largeEvent("north").without("version"),
                        largeEvent("south").without("version"))))
                .as("the joined events equal the originals")
                .isTrue();
    }

    @Test
    void aRecordThatNoSplitMakesSmallEnoughIsRefused() {
        ObjectNode record = JsonRecords.create().put("note", "x".repeat(4 * JsonRecords.MAX_BYTES));
        assertThatThrownBy(() -> JsonRecords.split(record))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Divide the area");
    }

    /** {@link Double#toString} prints 2e23 as 1.9999999999999998E23 on Java 17, and as 2.0E23 from Java 19. */
    @Test
    void aDigestDoesNotDependOnHowJavaPrintsDoubles() {
        assertThat(JsonRecords.digest(JsonRecords.create().put("value", 2e23)))
                .isEqualTo(UUID.nameUUIDFromBytes("{\"version\":1,\"value\":2.0E23}".getBytes(UTF_8))
                        .toString());
    }

    @Test
    void framesOfVersionOneAreReadAndWrittenUnchanged() {
        assertThat(Sample.ONE_ATTACK.frames())
                .hasSize(161)
                .allSatisfy(frame -> assertThat(FrameRecord.read(JsonRecords.read(frame.getBytes(UTF_8)))
                                .write())
                        .containsExactly(frame.getBytes(UTF_8)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'sequence':0,'values':[]                                 | 'sequence' must be
            'sequence':1                                             | 'values' must be an array
            'sequence':1,'end':true,'values':[]                      | 'values' must be left out
            'sequence':1,'values':[],'gap':1                         | 'gap' must be true or false
            'sequence':1,'values':[],'time':7                        | 'time' must be a string
            'sequence':1,'values':[],'columns':[1]                   | 'columns' must be an array of strings
            'sequence':1,'values':[],'columns':[],'units':['MW']     | 'units' must be as long
            'sequence':1,'values':[],'columns':[],'rowSeconds':0     | 'rowSeconds' must be a number
            'sequence':1,'sequence':2,'values':[]                    | not JSON
            """)
    void aMalformedFieldIsNamed(String fields, String message) {
        byte[] frame = ("{'version':1," + fields + "}").replace('\'', '"').getBytes(UTF_8);
        assertThatThrownBy(() -> FrameRecord.read(JsonRecords.read(frame)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
