package org.gridvigil.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Objects;
import org.gridvigil.BadInputException;
import org.gridvigil.wording.internal.Wording;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The {@code gridvigil} command. */
@Command(
        name = "gridvigil",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = GridVigil.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        description = "Finds, names and undoes attacks on a power grid's measurements. Try: gridvigil demo")
public final class GridVigil {
    static final int FINISHED = 0;
    static final int BUG = 1;
    static final int BAD_INPUT = 2;
    static final int INCIDENT = 3;

    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            DetectCommand.class,
            InspectCommand.class,
            SimulateCommand.class,
            CalibrateCommand.class,
            EvaluateCommand.class,
            ReproduceCommand.class,
            ConvertCommand.class,
            ServeCommand.class,
            FleetCommand.class,
            CompletionCommand.class);

    private final Terminal terminal;

    private GridVigil(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] arguments) {
        // Not System.out, whose encoding follows the locale: JSON lines are always UTF-8.
        System.exit(
                run(new Terminal(System.in, writerOf(FileDescriptor.out), writerOf(FileDescriptor.err)), arguments));
    }

    private static PrintWriter writerOf(FileDescriptor stream) {
        return new PrintWriter(new FileOutputStream(stream), false, StandardCharsets.UTF_8);
    }

    /** Runs a command, and returns its exit status. */
    static int run(Terminal terminal, String... arguments) {
        Wording.setDefault(new FlagWording());
        CommandLine command = commandLine(terminal, arguments)
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((failure, given) -> reportUsageError(terminal, failure, given))
                .setExecutionExceptionHandler((failure, failed, parsed) -> reportFailure(terminal, failure));
        try {
            return command.execute(arguments);
        } catch (OutOfMemoryError e) {
            terminal.error("out of memory. Give Java more, as in JAVA_OPTS=-Xmx4g.");
            return BAD_INPUT;
        } finally {
            terminal.out().flush();
            terminal.err().flush();
        }
    }

    /**
     * Building picocli's model of a command slows the start, so only the command that the arguments name is added. Help
     * and completion need all commands.
     */
    private static CommandLine commandLine(Terminal terminal, String... arguments) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> arguments.length > 0
                        && type != CompletionCommand.class
                        && type.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        CommandLine root = new CommandLine(new GridVigil(terminal));
        (named.isEmpty() ? COMMANDS : named).forEach(root::addSubcommand);
        return root;
    }

    private static int reportUsageError(Terminal terminal, ParameterException failure, String[] arguments) {
        if (arguments.length == 0) {
            failure.getCommandLine().usage(terminal.err());
            return BAD_INPUT;
        }
        List<String> suggestions = failure instanceof CommandLine.UnmatchedArgumentException unmatched
                ? unmatched.getSuggestions()
                : List.of();
        terminal.error(failure.getMessage() + ". "
                + (suggestions.isEmpty() ? "" : "Did you mean " + String.join(" or ", suggestions) + "? ") + "See '"
                + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return BAD_INPUT;
    }

    static int reportFailure(Terminal terminal, Exception failure) {
        if (failure instanceof BadInputException || failure instanceof InvalidPathException) {
            terminal.error(String.valueOf(failure.getMessage()));
            return BAD_INPUT;
        }
        terminal.error("this is a bug in GridVigil. Please report it, with the command and the lines below.");
        failure.printStackTrace(terminal.err());
        return BUG;
    }

    Terminal terminal() {
        return terminal;
    }

    /** Reads the version from the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "GridVigil "
                        + Objects.requireNonNullElse(
                                GridVigil.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
