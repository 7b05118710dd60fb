package org.gridvigil.io.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.gridvigil.io.internal.table.Dialect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Qualities and times that stand in columns of their own must not be passed over. */
class QualityColumnsTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,tag,value,Tag Quality~1,P:1,1,192~1,P:2,2,192~2,P:1,0,0~2,P:2,4,192~3,P:1,5,192~3,P:2,6,192~",
                "time,tag,value,State~1,P:1,1,Good~1,P:2,2,Good~2,P:1,0,Bad~2,P:2,4,Good~3,P:1,5,Good~3,P:2,6,Good~",
                "time,P:1,P:1 Quality,P:2,P:2 Quality~1,1,192,2,192~2,0,0,4,192~3,5,192,6,192~",
                "time,P:1 [pu],P:2,P:1.status,P:2.status~1,1,2,Good,Good~2,0,4,Bad,Good~3,5,6,Good,Good~",
                "time,P:1,Quality,P:2,Quality~1,1,Good,2,Good~2,0,Bad,4,Good~3,5,Good,6,Good~",
                "time,P:1,time,P:2~1,1,1,2~3,5,2,4~,,3,6~",
                "P:1,Value,P:2,Value~2024-01-01 00:01,1,2024-01-01 00:01,2~2024-01-01 00:03,5,2024-01-01 00:02,4~,,2024-01-01 00:03,6~",
                "time,P:1,time,P:2~,MW,,pu~1,100,1,2~3,500,2,4~,,3,6~",
                "time,P:1,Status,time,P:2,Status~1,1,Good,1,2,Good~2,0,Bad,2,4,Good~3,5,Good,3,6,Good~",
                "time,P:1 MW,P:2 / pu~1,100,2~2,,4~3,500,6~"
            })
    void aBadOrAbsentReadingIsMissingAndTheOthersKeepTheirRows(String text) {
        Read read = new Read(folder).file(text);
        assertThat(read.rows).isEqualTo(Read.rows("1 2~NaN 4~5 6"));
        assertThat(read.warnings).isEmpty();
    }

    @Test
    void aBreakersStatusIsNoQuality() {
        Read read = new Read(folder)
                .meters("column,meter,unit,sigma~L,P:1-2,,~L Status,S:1-2,,~")
                .file("time,L,L Status~1,3,1~2,4,0~");
        assertThat(read.rows).isEqualTo(Read.rows("3 1~4 0"));
    }

    @Test
    void whatIsLeftOpenIsSaid() {
        String unknown = "time,tag,value,Mark~1,P:1,1,3~2,P:1,2,7~";
        assertThat(new Read(folder).file(unknown).warnings)
                .singleElement()
                .asString()
                .contains("ignoring Mark", "'quality'");
        assertThatThrownBy(() -> new Read(folder).with("good 3").file(unknown))
                .hasMessageContaining("no column is known to hold the quality");
        assertThatThrownBy(() -> new Read(folder).file("time,P:1,P:1 Quality~1,1,0~2,1,1~"))
                .hasMessageContainingAll("line 3", "goodQualities");
        assertThatThrownBy(() -> new Read(folder).file("time,P:1,P:2~,MW,~1,100,200~"))
                .hasMessageContainingAll("column 3", "has no unit");
        assertThatThrownBy(() -> new Read(folder)
                        .meters("column,meter,unit,sigma~a,P:1,MW,1%~")
                        .file("a~1~"))
                .hasMessageContaining("not a share");
    }

    @Test
    void theCalendarAndATotalAreNoLoadZones() {
        Read read = new Read(folder);
        LoadFile.read(
                read.save(
                        "load.csv", Read.bytes("Date,Hour,North,South,Total~2024-01-31,1,5,6,11~2024-01-31,2,6,6,12~")),
                Dialect.UNSTATED,
                read.warnings::add);
        assertThat(read.warnings).singleElement().asString().contains("2 columns", "Hour, Total");
    }
}
