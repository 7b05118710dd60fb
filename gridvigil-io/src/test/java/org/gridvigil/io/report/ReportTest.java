package org.gridvigil.io.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Unit;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.gridvigil.testkit.Browser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final String HOSTILE = "</script><img src=x onerror=document.title='run'>&amp;";

    @TempDir
    private Path folder;

    private Path report(int steps, String attack) {
        Setup paper = Paper14.setup();
        List<Meter> meters = new ArrayList<>(paper.meters());
        meters.set(0, new Meter(HOSTILE, meters.get(0).site(), Unit.MW, 100, 0.01));
        Setup setup = Setup.builder(paper.grid(), meters).processSigma(0.01).build();
        Report report = new Report(setup, HOSTILE, "vigil");
        Monitor monitor = new Monitor(setup, Detectors.named("vigil"), report);
        Simulation simulation = Scenario.of(setup).with(Attack.parse(attack)).start(1);
        double[] row = new double[meters.size()];
        for (int step = 0; step < steps; step++) {
            simulation.next().copyRow(0, row);
            monitor.accept(HOSTILE, row);
        }
        monitor.finish();
        report.write(folder.resolve("report.html"));
        return folder.resolve("report.html");
    }

    @Test
    void drawsEverythingWithNoRequestsAndKeepsNamesAsText() {
        try (Browser browser = new Browser(
                report(200, "fdi:meters=P:1-2,bias=0.2,end=150").toUri().toString())) {
            assertThat(browser.text())
                    .contains("1 incident in " + HOSTILE, "False data on 1 meter", "MW too high", "step 100");
            assertThat(browser.errors()).isEmpty();
            assertThat(browser.eval("document.images.length + performance.getEntriesByType('resource').length"))
                    .isEqualTo(0L);
            assertThat(
                            browser.eval(
                                    "[...document.querySelectorAll('figure')].every(figure => figure.querySelector('canvas').width > 300)"))
                    .isEqualTo(true);
            assertThat(browser.eval("document.querySelectorAll('[data-trace]').length"))
                    .isEqualTo(1L);
            assertThat(browser.eval("gridView.nodes().length")).isEqualTo(14L);
            assertThat(browser.eval("gridView.edges('.marked').connectedNodes().map(bus => bus.data('label'))"))
                    .isEqualTo(List.of("1", "2"));
        }
    }

    @Test
    void staysSmallForALongRecordingFullOfIncidents() {
        Path report = report(100_000, "fdi:meters=P:1-2,bias=0.2,on=40,off=160");
        assertThat(report).content(StandardCharsets.UTF_8).contains("500 incidents", "the first 200");
        assertThat(report.toFile().length()).isLessThan(1_200_000);
    }
}
