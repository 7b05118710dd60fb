package org.gridvigil.fleet.internal.worker;

import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.table.Heading;
import org.gridvigil.io.internal.table.MissingMarks;

/** What an area's options say. Each method may refuse with a {@link org.gridvigil.BadInputException}. */
public interface Area {
    /** Returns the meters among a stream's columns. */
    Columns columns(Heading heading);

    /** Returns the set-up that {@code detect} would give a recording with these columns. */
    Setup setup(FrameColumns columns);

    DetectorFactory detector();

    /** Returns further words or numbers that stand for a missing reading. */
    MissingMarks missing();
}
