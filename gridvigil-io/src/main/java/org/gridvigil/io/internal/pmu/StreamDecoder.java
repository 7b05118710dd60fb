package org.gridvigil.io.internal.pmu;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** Follows the frames of one ID code on one link: it keeps the configuration, and reads data by it. Not thread-safe. */
public final class StreamDecoder {
    private static final int LAST_FRAGMENT = 0xFFFF;
    private static final int MAX_CONFIGURATION_BYTES = 1 << 22;

    private final ByteArrayOutputStream fragments = new ByteArrayOutputStream();
    private int nextFragment;
    private @Nullable Configuration configuration;
    private boolean provisional = true;
    private String header = "";
    private long undecoded;

    /** Starts with a configuration that is known from elsewhere, until the stream gives its own. */
    public void assume(Configuration known) {
        configuration = known;
    }

    public Optional<Configuration> configuration() {
        return Optional.ofNullable(configuration);
    }

    /** Returns the device's description of itself, or nothing. */
    public String header() {
        return header;
    }

    /** Returns how many data frames had no configuration that fits, and how many configurations were malformed. */
    public long undecoded() {
        return undecoded;
    }

    /** Returns a data frame's values. */
    public Optional<Sample> decode(SynchrophasorFrame data) {
        Optional<Sample> sample = configuration().flatMap(known -> known.decode(data));
        undecoded += sample.isEmpty() ? 1 : 0;
        return sample;
    }

    /** Takes any frame but data, and returns whether it completes a configuration that now holds. */
    public boolean learn(SynchrophasorFrame frame) {
        ByteBuffer body = frame.body().duplicate();
        return switch (frame.type()) {
            case HEADER -> {
                header = Text.printable(UTF_8.decode(body).toString().trim().replaceAll("\\s+", " "));
                yield false;
            }
            // CFG-1 lists what a device could send, not what it does send. It is used only until CFG-2 or CFG-3 comes.
            case CFG1 -> provisional && adopt(frame, body);
            case CFG2 -> adopt(frame, body);
            case CFG3 ->
                body.remaining() >= 2
                        && join(body.getChar(), body)
                        && adopt(frame, ByteBuffer.wrap(fragments.toByteArray()));
            case DATA, COMMAND -> false;
        };
    }

    /** CONT_IDX is 0 for a whole frame, and else counts from 1, with 0xFFFF for the last. */
    private boolean join(int index, ByteBuffer body) {
        if (index <= 1) {
            fragments.reset();
        } else if (nextFragment == 0
                || (index != nextFragment && index != LAST_FRAGMENT)
                || fragments.size() > MAX_CONFIGURATION_BYTES) {
            nextFragment = 0;
            undecoded++;
            return false;
        }
        byte[] piece = new byte[body.remaining()];
        body.get(piece);
        fragments.writeBytes(piece);
        nextFragment = index == 0 || index == LAST_FRAGMENT ? 0 : index + 1;
        return nextFragment == 0;
    }

    private boolean adopt(SynchrophasorFrame frame, ByteBuffer body) {
        Optional<Configuration> read =
                ConfigurationReader.read(frame.idCode(), body, frame.type() == SynchrophasorFrame.Type.CFG3);
        // An unchanged configuration stays the same object, so that what was worked out from it holds.
        configuration = read.isEmpty() || (configuration != null && read.get().matches(configuration))
                ? configuration
                : read.get();
        undecoded += read.isEmpty() ? 1 : 0;
        provisional &= read.isEmpty() || frame.type() == SynchrophasorFrame.Type.CFG1;
        return read.isPresent();
    }
}
