package org.gridvigil.io.internal.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;

/**
 * Tells good quality codes from bad. A word such as "Good" is clear by itself. A number is not, because 0 is bad in
 * classic OPC and good in OPC UA. So the convention is inferred from the other numbers in the file.
 */
final class QualityCodes {
    private static final long GOOD = -1;
    private static final long BAD = -2;

    /** The most distinct codes that are kept, so that a column of arbitrary values cannot fill the memory. */
    private static final int MAX_CACHED_CODES = 1000;

    /** OPC UA status codes from this one up are Uncertain or Bad. */
    private static final long MIN_OPC_UA_UNCERTAIN = 0x4000_0000L;

    private static final Pattern GOOD_WORDS = Pattern.compile("good.*|ok|okay|valid|normal|gut|gültig|bon|bonne");
    private static final Pattern BAD_WORDS = Pattern.compile(
            "(?:bad|uncertain|fail|doubt).*|notgood|notok|nok|schlecht|ungültig|substituted|estimated|old");
    private static final Pattern CODE = Pattern.compile("0x[0-9a-f]{1,8}|-?\\d{1,10}(?:[.,]0+)?");
    private static final Pattern NAME = Pattern.compile("qualit|calidad|validity|qual\\W?$");

    private final Set<String> stated;
    private final String yes;
    private final String no;
    private final Map<String, Long> codeOfText = new HashMap<>();
    private final Set<Long> numbers = new TreeSet<>();
    private boolean classicOpc;
    private boolean opcUa;

    /** {@code column} is the key of the column's name, which says what true and false mean, or nothing. */
    QualityCodes(List<String> stated, String column) {
        this.stated = stated.stream().map(QualityCodes::canonical).collect(Collectors.toSet());
        boolean affirms = List.of("good", "isgood", "valid").contains(column);
        boolean doubts = column.equals("questionable");
        yes = affirms ? "good" : doubts ? "bad" : "true";
        no = affirms ? "bad" : doubts ? "good" : "false";
    }

    /** Returns whether a column's name says that it holds qualities. */
    static boolean isInName(String name) {
        return NAME.matcher(Table.key(name)).find();
    }

    /** Returns whether a cell says good or bad in words. */
    static boolean isGoodOrBadWord(String text) {
        return GOOD_WORDS.matcher(Table.key(text)).matches()
                || BAD_WORDS.matcher(Table.key(text)).matches();
    }

    private static String canonical(String text) {
        String key = Table.key(text);
        if (!CODE.matcher(key).matches()) {
            return key;
        }
        long number =
                key.startsWith("0x") ? Long.parseLong(key.substring(2), 16) : Long.parseLong(key.split("[.,]", -1)[0]);
        return Long.toString(number & 0xFFFF_FFFFL);
    }

    /** Takes note of a cell, and returns its code for {@link #isGood}. */
    long code(String text) {
        Long known = codeOfText.get(text);
        if (known != null) {
            return known;
        }
        long code = learn(text);
        if (codeOfText.size() < MAX_CACHED_CODES) {
            codeOfText.put(text, code);
        }
        return code;
    }

    private long learn(String text) {
        String key = canonical(text);
        if (!stated.isEmpty()) {
            return key.isEmpty()
                            || stated.contains(key)
                            || GOOD_WORDS.matcher(key).matches()
                    ? GOOD
                    : BAD;
        }
        String word = key.equals("true") || key.equals("1") ? yes : key.equals("false") || key.equals("0") ? no : key;
        if (word.isEmpty() || GOOD_WORDS.matcher(word).matches()) {
            return GOOD;
        }
        if (BAD_WORDS.matcher(word).matches() || CellKeywords.isMissing(word)) {
            return BAD;
        }
        if (!CODE.matcher(key).matches()) {
            throw new BadInputException(
                    "it is not known whether the quality " + Text.quote(text) + " is good." + remedy());
        }
        long number = Long.parseLong(key);
        classicOpc |= isClassicGood(number);
        opcUa |= number >= MIN_OPC_UA_UNCERTAIN;
        if (numbers.size() < MAX_CACHED_CODES) {
            numbers.add(number);
        }
        return number;
    }

    /**
     * Returns whether a code is good in classic OPC (DA). That has the quality in bits 6 and 7, and a vendor's byte
     * above.
     */
    private static boolean isClassicGood(long number) {
        return number <= 0xFFFF && (number & 0xE0) == 0xC0;
    }

    /**
     * Refuses numeric codes whose convention is unknown. If the {@code whole} file has been read, a code that is always
     * 0 or always 1 is taken as good.
     */
    void requireUnambiguous(boolean whole) {
        boolean unchanging = whole && (numbers.equals(Set.of(0L)) || numbers.equals(Set.of(1L)));
        if (!numbers.isEmpty() && !classicOpc && !opcUa && !unchanging) {
            throw new BadInputException("the quality is "
                    + Text.few(numbers.stream().map(String::valueOf).toList())
                    + ", which historians use in different senses." + remedy());
        }
    }

    boolean isGood(long code) {
        if (code < 0) {
            return code == GOOD;
        }
        return (classicOpc && !opcUa) ? isClassicGood(code) : code < MIN_OPC_UA_UNCERTAIN;
    }

    private static String remedy() {
        return " List those of usable readings with " + Setting.GOOD_QUALITIES + ".";
    }
}
