package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.HELD_REPEAT_SURPRISE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_STALE_ROWS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_STALE_SURPRISE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.PLAIN_REPEAT_SURPRISE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.SAME_ONSET_FRAMES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.vigil.identify.Inquiry;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.screen.HeldValues;
import org.gridvigil.internal.vigil.screen.Rejection;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.meter.Meter;
import org.jspecify.annotations.Nullable;

/** The devices that have stopped following the grid, and a feed that sends only zeros. Each ends when it moves again. */
final class StaleTracker {
    private final List<Meter> meters;
    private final int rowsPerFrame;
    private final Feedback feedback;
    private final List<Loss> losses = new ArrayList<>();
    private @Nullable HeldValues held;
    private long zerosKey;
    private long zerosSince;

    /** Devices that went stale together. The finding keeps them all, until the last one moves. */
    private static final class Loss {
        private final BitSet devices = new BitSet();
        private final BitSet stillStale = new BitSet();
        private long key;
        private long since;
    }

    StaleTracker(Setup setup, Feedback feedback) {
        this.feedback = feedback;
        meters = setup.meters();
        rowsPerFrame = FrameReader.rowsPerFrame(setup);
    }

    void beginFrame(ScreenedFrame frame, LongSupplier keys) {
        HeldValues values = frame.heldValues();
        held = values;
        for (int index = losses.size() - 1; index >= 0; index--) {
            BitSet stale = losses.get(index).stillStale;
            Arrays.stream(stale.stream().toArray())
                    .filter(device -> values.heldRowsOfDevice(device) == 0)
                    .forEach(stale::clear);
            if (stale.isEmpty()) {
                losses.remove(index);
            }
        }
        if (frame.isAllZero() != (zerosKey != 0)) {
            zerosKey = frame.isAllZero() ? keys.getAsLong() : 0;
            zerosSince = frame.number();
        }
    }

    private HeldValues held() {
        return Objects.requireNonNull(held);
    }

    /** Takes a frozen meter if its whole device is stale, and returns whether it did. */
    boolean takes(Rejection rejection, long frame, LongSupplier keys) {
        int device = held().devices().of(rejection.meter());
        boolean stale = rejection.reason() == Rejection.Reason.FROZEN
                && (isStale(device) || held().isInStaleDevice(rejection.meter()));
        if (stale) {
            add(device, frame, keys);
        }
        return stale;
    }

    private boolean isStale(int device) {
        return losses.stream().anyMatch(loss -> loss.stillStale.get(device));
    }

    void add(int device, long frame, LongSupplier keys) {
        if (isStale(device)) {
            return;
        }
        long since = frame - (held().heldRowsOfDevice(device) - 1) / rowsPerFrame;
        Loss loss = losses.stream()
                .filter(open -> Math.abs(open.since - since) <= SAME_ONSET_FRAMES)
                .findFirst()
                .orElseGet(() -> {
                    Loss opened = new Loss();
                    opened.key = keys.getAsLong();
                    opened.since = since;
                    losses.add(opened);
                    return opened;
                });
        loss.devices.set(device);
        loss.stillStale.set(device);
        metersOf(device).forEach(feedback::forgetMeter);
    }

    List<Integer> metersOf(int device) {
        return held().devices().metersOf(device);
    }

    /** Returns the meters of the devices that are stale now. */
    Stream<Integer> staleMeters() {
        return losses.stream()
                .flatMap(loss -> loss.stillStale.stream().boxed())
                .flatMap(device -> metersOf(device).stream());
    }

    /** Returns the other devices that have held their values for long enough to be in question. */
    List<Inquiry.HeldDevice> heldDevices() {
        List<Inquiry.HeldDevice> found = new ArrayList<>();
        for (int device = 0; device < held().devices().count(); device++) {
            int rows = held().heldRowsOfDevice(device);
            double surprise = rows == 0
                    ? 0
                    : rows
                            * metersOf(device).stream()
                                    .mapToDouble(this::surpriseOfRepeat)
                                    .sum();
            if (rows >= MIN_STALE_ROWS && surprise >= MIN_STALE_SURPRISE && !isStale(device)) {
                found.add(new Inquiry.HeldDevice(device, metersOf(device), rows / rowsPerFrame, surprise));
            }
        }
        return found;
    }

    private double surpriseOfRepeat(int meter) {
        double band = held().deadband(meter) / meters.get(meter).sigma();
        return held().heldRows(meter) == 0
                ? 0
                : band == 0
                        ? PLAIN_REPEAT_SURPRISE
                        : Math.min(PLAIN_REPEAT_SURPRISE, HELD_REPEAT_SURPRISE / (band * band));
    }

    boolean isQuiet() {
        return losses.isEmpty() && zerosKey == 0;
    }

    List<TrackedFindings.Stale> findings() {
        return Stream.concat(
                        losses.stream()
                                .map(loss -> new TrackedFindings.Stale(
                                        loss.key,
                                        loss.since,
                                        loss.devices.stream()
                                                .mapToObj(held().devices()::name)
                                                .toList(),
                                        loss.devices.stream()
                                                .boxed()
                                                .flatMap(device -> metersOf(device).stream())
                                                .sorted()
                                                .toList())),
                        zerosKey == 0
                                ? Stream.empty()
                                : Stream.of(new TrackedFindings.Stale(zerosKey, zerosSince, List.of(), List.of())))
                .toList();
    }

    void archive(Archive archive) {
        archive.section("stale", 1, version -> {
            zerosKey = archive.keep(zerosKey);
            zerosSince = archive.keep(zerosSince);
            archive.keepAll(losses, Loss::new, loss -> {
                archive.keep(loss.devices);
                archive.keep(loss.stillStale);
                loss.key = archive.keep(loss.key);
                loss.since = archive.keep(loss.since);
                return loss;
            });
        });
    }
}
