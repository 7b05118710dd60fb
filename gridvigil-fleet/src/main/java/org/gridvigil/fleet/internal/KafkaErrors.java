package org.gridvigil.fleet.internal;

import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.gridvigil.BadInputException;
import org.gridvigil.wording.internal.Setting;

/** Turns the exceptions of Kafka's clients into messages for an operator. */
public final class KafkaErrors {
    private KafkaErrors() {}

    /** A call to Kafka. */
    @FunctionalInterface
    public interface Call<T> {
        T run() throws ExecutionException, InterruptedException;
    }

    /** Makes a call, and turns its failure into a {@link BadInputException}. */
    public static <T> T call(FleetSettings settings, Call<T> call) {
        try {
            return call.run();
        } catch (ExecutionException | KafkaException e) {
            throw explain(settings, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw explain(settings, e);
        }
    }

    /** Returns an exception that names the brokers, what went wrong, and what to check. */
    public static BadInputException explain(FleetSettings settings, Throwable error) {
        if (causes(error).anyMatch(TimeoutException.class::isInstance)) {
            return new BadInputException(
                    "Kafka at " + settings.bootstrap() + " did not answer in time. Check " + Setting.BOOTSTRAP
                            + ", that the brokers run, and whether they need TLS or SASL settings from "
                            + Setting.KAFKA_PROPERTIES + ".",
                    error);
        }
        String messages = causes(error)
                .filter(cause -> !(cause instanceof ExecutionException))
                .map(cause -> Objects.requireNonNullElse(cause.getMessage(), cause.toString())
                        .replaceFirst("\\.\\s*$", ""))
                .distinct()
                .collect(Collectors.joining(": "));
        return new BadInputException(
                "Kafka at " + settings.bootstrap() + ": " + messages + ". Check " + Setting.BOOTSTRAP
                        + " and the settings from " + Setting.KAFKA_PROPERTIES + ".",
                error);
    }

    /** Returns an exception and its chain of causes. */
    public static Stream<Throwable> causes(Throwable error) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause);
    }
}
