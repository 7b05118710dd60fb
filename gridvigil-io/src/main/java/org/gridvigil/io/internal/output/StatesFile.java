package org.gridvigil.io.internal.output;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.wording.internal.Setting;

/** Writes the recovered state of every step: {@code step,time}, each bus's angle and, for AC, each magnitude. */
public final class StatesFile implements Sink, AutoCloseable {
    private final TableWriter table;
    private final Setup setup;
    private boolean started;

    public StatesFile(Path file, Setup setup) {
        this.setup = setup;
        table = new TableWriter(file);
    }

    static List<String> stateNames(Setup setup) {
        return (setup.model().isLinear() ? Stream.of("A:") : Stream.of("A:", "V:"))
                .flatMap(prefix -> setup.grid().buses().stream().map(bus -> prefix + Text.printable(bus.id())))
                .toList();
    }

    static void addState(TableWriter table, Setup setup, Estimate state) {
        int buses = setup.grid().buses().size();
        for (int bus = 0; bus < buses; bus++) {
            table.add(state.angle(bus));
        }
        for (int bus = 0; bus < buses && !setup.model().isLinear(); bus++) {
            table.add(state.magnitude(bus));
        }
    }

    @Override
    public void event(Event event) {}

    @Override
    public void step(Step step) {
        Estimate estimate = step.detector()
                .estimate()
                .orElseThrow(() -> new BadInputException("this detector does not estimate the state. Leave out "
                        + Setting.STATES_FILE + ", or use vigil."));
        if (!started) {
            table.add("step").add("time").addAll(stateNames(setup)).endRow();
            started = true;
        }
        addState(table.add(step.number()).add(Text.printable(step.time())), setup, estimate);
        table.endRow();
    }

    @Override
    public void close() {
        table.close();
    }
}
