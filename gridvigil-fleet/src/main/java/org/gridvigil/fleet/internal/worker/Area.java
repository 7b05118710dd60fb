package org.gridvigil.fleet.internal.worker;

import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.table.Heading;
import org.gridvigil.io.internal.table.MissingMarks;

/** The configuration of one area. Each method may throw {@link org.gridvigil.BadInputException}. */
public interface Area {
    /** Matches a stream's columns to the area's meters. */
    Columns columns(Heading heading);

    /** Returns the set-up that {@code detect} would give a recording with these columns. */
    Setup setup(FrameColumns columns);

    DetectorFactory detector();

    /** Returns whether the area has a profile that failed the check on its own history. */
    default boolean profileCheckFailed() {
        return false;
    }

    /** Returns the words and numbers that stand for a missing reading, besides the usual ones. */
    MissingMarks missing();
}
