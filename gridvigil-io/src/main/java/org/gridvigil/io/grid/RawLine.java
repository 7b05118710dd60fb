package org.gridvigil.io.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Splits one line of a RAW file. Commas or blanks separate its fields, and a slash outside quotes ends them. */
final class RawLine {
    private static final Pattern FORTRAN_EXPONENT = Pattern.compile("[-+]?\\d*+\\.\\d*+[dD][-+]?\\d++");

    private final String line;
    private int at;

    private RawLine(String line) {
        this.line = line;
    }

    /** Returns the fields, with each text in single quotes and escaped. One that is left out is empty. */
    static List<String> fields(String line) {
        return new RawLine(line).split();
    }

    private List<String> split() {
        List<String> fields = new ArrayList<>();
        for (at = pastBlanks(0); !endsAt(at); at = pastBlanks(at)) {
            char first = line.charAt(at);
            fields.add(first == '\'' || first == '"' ? quoted(first) : bare());
            at = pastBlanks(at);
            at += !endsAt(at) && line.charAt(at) == ',' ? 1 : 0;
        }
        while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) {
            fields.remove(fields.size() - 1);
        }
        return fields;
    }

    private String bare() {
        int start = at;
        while (!endsAt(at) && line.charAt(at) != ',' && line.charAt(at) > ' ') {
            at++;
        }
        String word = line.substring(start, at);
        if (FORTRAN_EXPONENT.matcher(word).matches()) {
            return word.replaceFirst("[dD]", "E");
        }
        return word.chars().allMatch(letter -> Character.isLetterOrDigit(letter) || "+-.".indexOf(letter) >= 0)
                ? word
                : "'" + PsseText.escape(word) + "'";
    }

    /** PSS/E writes a name's own quotes as they are ('O'HARE'), and other tools double them. */
    private String quoted(char quote) {
        int end = closingQuote(quote);
        String text = line.substring(at + 1, end).replace("" + quote + quote, "" + quote);
        at = Math.min(line.length(), end + 1);
        return "'" + PsseText.escape(text) + "'";
    }

    private int closingQuote(char quote) {
        int first = line.indexOf(quote, at + 1);
        for (int end = first; end >= 0; end = line.indexOf(quote, end + 1)) {
            if (fieldsCanFollow(end + 1)) {
                return end;
            }
        }
        return first < 0 ? line.length() : first;
    }

    /** A quote closes a name if a separator follows it, and then a number, a quoted text, a comment or nothing. */
    private boolean fieldsCanFollow(int position) {
        int next = pastBlanks(position);
        if (endsAt(next)) {
            return next == line.length() || next > position || line.indexOf('\'', next) < 0;
        }
        boolean comma = line.charAt(next) == ',';
        if (!comma && next == position) {
            return false;
        }
        next = pastBlanks(comma ? next + 1 : next);
        if (endsAt(next) || line.charAt(next) == ',') {
            return true;
        }
        if (line.charAt(next) == '\'' || line.charAt(next) == '"') {
            // In 'BOYS'   ', the second quote is followed by the padding and the real end.
            int after = pastBlanks(next + 1);
            return line.indexOf(line.charAt(next), next + 1) >= 0 && (comma || line.charAt(after) != ',');
        }
        int end = next;
        while (end < line.length() && "0123456789+-.eEdD".indexOf(line.charAt(end)) >= 0) {
            end++;
        }
        int after = pastBlanks(end);
        // In 'BOYS' 138  ', likewise, the number is part of the name.
        return end > next && (endsAt(after) || line.charAt(after) == ',' || (after > end && opensOrIsBare(after)));
    }

    private boolean opensOrIsBare(int position) {
        int next = pastBlanks(position + 1);
        return line.charAt(position) != '\'' || (next < line.length() && line.charAt(next) != ',');
    }

    private int pastBlanks(int start) {
        int position = start;
        while (position < line.length() && line.charAt(position) <= ' ') {
            position++;
        }
        return position;
    }

    private boolean endsAt(int position) {
        return position >= line.length() || line.charAt(position) == '/';
    }
}
