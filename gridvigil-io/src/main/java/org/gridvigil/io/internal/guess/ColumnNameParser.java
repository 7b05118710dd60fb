package org.gridvigil.io.internal.guess;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.Power;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.meter.Unit;

/** Reads a meter and a unit from a column's name. If the name is ambiguous, it makes no guess and says why. */
final class ColumnNameParser {
    private static final Pattern WITH_UNIT = Pattern.compile("(?s)(.*)[\\[(]([^\\[\\]()]*)[\\])]\\s*");
    private static final Pattern PHASOR = Pattern.compile("(?is)(.*)\\.(mag|ang)");

    /** The channel of a phasor's positive, negative or zero sequence. */
    private static final Pattern SEQUENCE =
            Pattern.compile("(?i)(?<=\\.)([vi])([012])(?![0-9]|[-_ ]*(?:to)?[-_ ]*[0-9]+$)");

    /** A voltage level, as in {@code BUS4_138KV.MW}. */
    private static final Pattern LEVEL = Pattern.compile("(?i)(?<![0-9])[0-9]{1,4}kv(?=[^a-z]+[a-z])");

    private final Grid grid;
    private final BusNameMatcher busNames;

    ColumnNameParser(Grid grid) {
        this.grid = grid;
        busNames = new BusNameMatcher(grid);
    }

    Guess read(String name) {
        try {
            Guess guess = asMeterName(name).orElseGet(() -> fromWords(name));
            if (guess instanceof Guess.Known known && !(bus(known.site()).baseKv() > 0) && needsBase(known.unit())) {
                return new Guess.Unknown("the grid gives no base voltage at their bus, so they need pu and a scale");
            }
            return guess;
        } catch (BadInputException e) {
            return new Guess.Unknown("their unit does not suit their meter");
        }
    }

    private static boolean needsBase(Unit unit) {
        return EnumSet.of(Unit.KV, Unit.KV_LN, Unit.V_LN, Unit.A, Unit.KA).contains(unit);
    }

    private Bus bus(Site site) {
        return grid.buses().get(site.bus());
    }

    private Optional<Guess> asMeterName(String name) {
        Matcher parts = WITH_UNIT.matcher(name);
        return site(name)
                .<Guess>map(site -> new Guess.Known(site, Unit.defaultFor(site.quantity()), 1, ""))
                .or(() -> parts.matches()
                        ? site(parts.group(1))
                                .map(site -> new Guess.Known(site, unit(parts.group(2), site.quantity()), 1, ""))
                        : Optional.empty());
    }

    private static Unit unit(String symbol, Quantity quantity) {
        ColumnKeywords.UnitWord unitWord =
                ColumnKeywords.UNITS.get(String.join("", ColumnKeywords.of(symbol.replace("°", "deg"))));
        return Unit.parse(
                unitWord != null && unitWord.scale() == 1 ? unitWord.unit().symbol() : symbol.replace(".", ""),
                quantity);
    }

    private Optional<Site> site(String name) {
        try {
            return Optional.of(Site.parse(name, grid));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    private Guess fromWords(String name) {
        boolean phasor = PHASOR.matcher(name).matches();
        Matcher sequence = SEQUENCE.matcher(name);
        if (phasor && sequence.find() && !sequence.group(2).equals("1")) {
            return new Guess.Unknown("they seem to hold no quantity of the grid model");
        }
        String plain = phasor ? sequence.replaceFirst("$1 ") : name;
        BusNameMatcher.Parts parts = busNames.split(ColumnKeywords.of(plain));
        if (parts.buses().size() > 2 || parts.rest().contains("kv")) {
            BusNameMatcher.Parts withoutLevel =
                    busNames.split(ColumnKeywords.of(LEVEL.matcher(plain).replaceAll(" ")));
            parts = withoutLevel.buses().isEmpty() ? parts : withoutLevel;
        }
        if (!Collections.disjoint(parts.rest(), ColumnKeywords.POSITION)) {
            return new Guess.Unknown("they may be TAP, SHIFT or SHUNT meters, whose scale and offset only you know");
        }
        if (!Collections.disjoint(parts.rest(), ColumnKeywords.OTHER)) {
            return new Guess.Unknown("they seem to hold no quantity of the grid model");
        }
        if (parts.buses().isEmpty() && grid.buses().size() == 1) {
            parts = new BusNameMatcher.Parts(List.of(0), 0, true, parts.rest());
        } else if (parts.buses().isEmpty()
                || parts.buses().size() > 2
                || parts.rest().stream().anyMatch(ColumnKeywords::isNumber)) {
            return new Guess.Unknown("their names give no single bus or branch of the grid");
        }
        if (!phasor && isAngleOrPhase(parts.rest())) {
            return new Guess.Unknown("VA and IA may each mean an angle or the size of phase A");
        }
        if (parts.buses().size() == 2 && !parts.forward()) {
            return new Guess.Unknown("their names do not say at which end of the branch they are");
        }
        Set<Quantity> quantities = quantities(parts, phasor);
        return quantities.size() == 1
                ? locate(quantities.iterator().next(), parts, phasor)
                : new Guess.Unknown("their names do not say what they measure");
    }

    private static boolean isAngleOrPhase(List<String> words) {
        return (words.contains("va") || words.contains("ia"))
                && words.stream()
                        .noneMatch(word -> ColumnKeywords.UNITS.containsKey(word)
                                || ColumnKeywords.ANGLE.contains(word)
                                || word.equals("mag"));
    }

    private Set<Quantity> quantities(BusNameMatcher.Parts parts, boolean phasor) {
        List<String> words = parts.rest();
        Set<Quantity> found = EnumSet.noneOf(Quantity.class);
        words.stream()
                .map(ColumnKeywords.UNITS::get)
                .filter(unitWord -> unitWord != null)
                .forEach(unitWord -> found.add(unitWord.quantity()));
        note(found, words, ColumnKeywords.ACTIVE, Quantity.ACTIVE_POWER);
        note(found, words, ColumnKeywords.REACTIVE, Quantity.REACTIVE_POWER);
        note(found, words, ColumnKeywords.VOLTAGE, Quantity.VOLTAGE);
        note(found, words, ColumnKeywords.CURRENT, Quantity.CURRENT);
        note(found, words, ColumnKeywords.STATUS, Quantity.STATUS);
        note(found, words, ColumnKeywords.ANGLE, Quantity.VOLTAGE_ANGLE);
        boolean angle = found.remove(Quantity.VOLTAGE_ANGLE);
        if (found.isEmpty()
                && (parts.buses().size() == 2
                        ? phasor
                        : angle || (phasor && grid.branches().isEmpty()))) {
            found.add(parts.buses().size() == 2 ? Quantity.CURRENT : Quantity.VOLTAGE);
        }
        if (!angle) {
            return found;
        }
        return found.equals(Set.of(Quantity.VOLTAGE))
                ? Set.of(Quantity.VOLTAGE_ANGLE)
                : found.equals(Set.of(Quantity.CURRENT)) ? Set.of(Quantity.CURRENT_ANGLE) : Set.of();
    }

    private static void note(Set<Quantity> found, List<String> words, Set<String> signs, Quantity quantity) {
        if (!Collections.disjoint(words, signs)) {
            found.add(quantity);
        }
    }

    private Guess locate(Quantity quantity, BusNameMatcher.Parts parts, boolean phasor) {
        int near = parts.buses().get(0);
        // A phasor's station often repeats the bus of its channel.
        int far = parts.buses().get(parts.buses().size() - 1);
        boolean ofBus = quantity == Quantity.VOLTAGE || quantity == Quantity.VOLTAGE_ANGLE;
        boolean power = quantity == Quantity.ACTIVE_POWER || quantity == Quantity.REACTIVE_POWER;
        String caveat = parts.rest().stream().allMatch(ColumnKeywords::isKnown)
                ? ""
                : "their names hold words that mean nothing here";
        if (near == far && (ofBus || (power && Collections.disjoint(parts.rest(), ColumnKeywords.BRANCH)))) {
            return atBus(Site.atBus(quantity, near), parts.rest(), phasor, caveat);
        }
        List<Integer> branches = grid.branchesBetween(near, far);
        if (ofBus || branches.size() < Math.max(1, parts.circuit())) {
            return new Guess.Unknown("their names give no single bus or branch of the grid");
        }
        Site site = new Site(quantity, near, branches.get(Math.max(0, parts.circuit() - 1)));
        return known(site, parts.rest(), phasor, 1, caveat);
    }

    /** One load or generator is its bus's injection only if nothing else is connected there. */
    private Guess atBus(Site site, List<String> words, boolean phasor, String caveat) {
        boolean power = site.quantity() == Quantity.ACTIVE_POWER || site.quantity() == Quantity.REACTIVE_POWER;
        boolean load = power && !Collections.disjoint(words, ColumnKeywords.LOAD);
        boolean generator = power && !Collections.disjoint(words, ColumnKeywords.GENERATOR);
        if (load || generator) {
            long generators = grid.generators().stream()
                    .filter(unit -> unit.bus() == site.bus() && unit.inService())
                    .count();
            if (load
                    ? generator || generators > 0
                    : generators != 1 || !bus(site).load().equals(Power.ZERO)) {
                return new Guess.Unknown("they are only a part of their bus's injection");
            }
        }
        boolean mayCountUnits = (load || generator)
                && Collections.disjoint(words, ColumnKeywords.BUS)
                && bus(site).id().chars().allMatch(Character::isDigit);
        return known(
                site,
                words,
                phasor,
                load ? -1 : 1,
                mayCountUnits ? "their numbers were taken as buses, but may count loads or generators" : caveat);
    }

    private static Guess known(Site site, List<String> words, boolean phasor, double sign, String caveat) {
        Quantity quantity = site.quantity();
        Optional<ColumnKeywords.UnitWord> named = words.stream()
                .map(ColumnKeywords.UNITS::get)
                .filter(unitWord -> unitWord != null && unitWord.quantity().isAngle() == quantity.isAngle())
                .findFirst();
        if (named.isPresent()) {
            return new Guess.Known(site, named.get().unit(), sign * named.get().scale(), caveat);
        }
        Unit unit = Unit.defaultFor(quantity);
        if (phasor && quantity.isAngle()) {
            unit = Unit.DEG;
        } else if (phasor && !words.contains("pu") && (quantity == Quantity.VOLTAGE || quantity == Quantity.CURRENT)) {
            unit = quantity == Quantity.VOLTAGE ? Unit.V_LN : Unit.A;
        }
        return new Guess.Known(site, unit, sign, caveat);
    }
}
