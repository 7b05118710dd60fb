package org.gridvigil.internal.checkpoint;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;

/**
 * Restores state from {@linkplain Section sections}, which it finds by name and in any order. A section that is missing
 * is skipped, so that its owner keeps its defaults. One that nobody asks for is ignored.
 */
public final class SectionReader extends ValueReader {
    private Deque<ByteBuffer> values = new ArrayDeque<>();
    private List<Section> unread;

    /** Makes a reader of these sections. */
    public SectionReader(List<Section> sections) {
        unread = new ArrayList<>(sections);
    }

    /**
     * {@inheritDoc}
     *
     * @throws UnreadableSectionException if the section is of a later version, or is longer or shorter than it should be
     */
    @Override
    public void section(String name, int version, IntConsumer contents) {
        // Of several sections with one name, each owner gets the one that it saved, because they ask in the same order.
        int position = unread.stream().map(Section::name).toList().indexOf(name);
        if (position < 0) {
            return;
        }
        Section section = unread.remove(position);
        if (section.version() > version) {
            throw new UnreadableSectionException(
                    true,
                    "its part '" + name + "' has version " + section.version() + ", and this release reads up to "
                            + version);
        }
        Deque<ByteBuffer> outerValues = values;
        List<Section> outerUnread = unread;
        values = section.values().stream().map(ByteBuffer::duplicate).collect(Collectors.toCollection(ArrayDeque::new));
        unread = new ArrayList<>(section.children());
        try {
            contents.accept(section.version());
        } catch (BufferUnderflowException e) {
            throw new UnreadableSectionException(false, "its part '" + name + "' is too short");
        }
        if (values.stream().anyMatch(ByteBuffer::hasRemaining)) {
            throw new UnreadableSectionException(false, "its part '" + name + "' is too long");
        }
        values = outerValues;
        unread = outerUnread;
    }

    @Override
    ByteBuffer next() {
        while (!values.isEmpty()) {
            if (values.getFirst().hasRemaining()) {
                return values.getFirst();
            }
            values.removeFirst();
        }
        throw new BufferUnderflowException();
    }
}
