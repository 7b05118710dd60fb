package org.gridvigil.io.internal.table;

import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;

/** A cell holds text that is neither a number nor a known mark of a missing value. */
public final class NotANumberException extends BadInputException {
    private static final long serialVersionUID = 1L;

    NotANumberException(String text) {
        super(Text.quote(text)
                + " is not a number. Correct it, or if it stands for no value, empty the cell or give it to "
                + Setting.MISSING_VALUES + ".");
    }
}
