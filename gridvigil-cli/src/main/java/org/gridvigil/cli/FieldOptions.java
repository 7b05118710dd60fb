package org.gridvigil.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gridvigil.BadInputException;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that switch on the effects of an operated grid. */
final class FieldOptions {
    @Option(
            names = "--field",
            description = "Simulates a grid as it is operated, with every effect, in scans of one minute.")
    private boolean all;

    @Option(
            names = "--effect",
            split = ",",
            paramLabel = "NAME",
            completionCandidates = EffectNames.class,
            description = "Does so with only these effects. Any of ${COMPLETION-CANDIDATES}.")
    private List<String> included = new ArrayList<>();

    @Option(
            names = "--without",
            split = ",",
            paramLabel = "NAME",
            completionCandidates = EffectNames.class,
            description = "Leaves these effects out of --field.")
    private List<String> excluded = new ArrayList<>();

    @Option(
            names = "--deadband",
            paramLabel = "SIGMAS",
            description = "Switches on the deadband effect, with a band of so many sigma. Default: 2.5.")
    private @Nullable Double deadband;

    /** The effects' names, for help and completion. */
    static final class EffectNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Arrays.stream(FieldEffect.values()).map(FieldEffect::label).iterator();
        }
    }

    /** Returns the field that the options ask for, if any. */
    Optional<Field> field(long seed) {
        if (!all && !excluded.isEmpty()) {
            throw new BadInputException("--without leaves effects out of --field. Add --field.");
        }
        if (!all && included.isEmpty() && deadband == null) {
            return Optional.empty();
        }
        Set<FieldEffect> effects = all ? EnumSet.allOf(FieldEffect.class) : EnumSet.noneOf(FieldEffect.class);
        included.forEach(name -> effects.add(FieldEffect.named(name)));
        if (deadband != null) {
            effects.add(FieldEffect.DEADBANDS);
        }
        excluded.forEach(name -> effects.remove(FieldEffect.named(name)));
        return Optional.of(new Field(effects, seed, deadband == null ? Field.DEFAULT_DEADBAND_SIGMAS : deadband));
    }
}
