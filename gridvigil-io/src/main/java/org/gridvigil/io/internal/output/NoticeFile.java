package org.gridvigil.io.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import org.gridvigil.detect.Notice;
import org.gridvigil.io.internal.event.NoticeJson;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;

/** Writes notices as one JSON object a line, each flushed as it happens. */
public final class NoticeFile implements Sink, AutoCloseable {
    private final Path file;
    private final Writer out;

    public NoticeFile(Path file) {
        this.file = file;
        out = TextFiles.create(file);
    }

    @Override
    public void event(Event event) {}

    @Override
    public void notice(Notice notice, String time) {
        write(NoticeJson.toJson(notice, time).toString());
    }

    /** Writes a notice that is already JSON. */
    public void write(String json) {
        try {
            out.write(Text.printable(json) + "\n");
            out.flush();
        } catch (IOException e) {
            throw TextFiles.cannotWrite(file, e);
        }
    }

    @Override
    public void close() {
        try {
            out.close();
        } catch (IOException e) {
            throw TextFiles.cannotWrite(file, e);
        }
    }
}
