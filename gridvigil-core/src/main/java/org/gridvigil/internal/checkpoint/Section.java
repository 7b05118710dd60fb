package org.gridvigil.internal.checkpoint;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * One class's saved state, as it was read from a checkpoint.
 *
 * <p>In format 2 a section is stored as its name, its version, the length of its body, and the body. A body is again a
 * list of sections. The class's own values are in those with an empty name, whose bodies are the bare values.
 *
 * @param values the bare values, in their order
 * @param children the named sections within it, in their order
 */
public record Section(String name, int version, List<ByteBuffer> values, List<Section> children) {
    /** The name under which a section's own values are stored. */
    static final String VALUES = "";

    /** Returns the section that has the rest of a buffer as its body. */
    public static Section parse(String name, int version, ByteBuffer body) {
        List<ByteBuffer> values = new ArrayList<>();
        List<Section> children = new ArrayList<>();
        while (body.hasRemaining()) {
            String childName = Values.text(body);
            int childVersion = body.getInt();
            ByteBuffer childBody = Values.slice(body, body.getInt());
            if (childName.equals(VALUES)) {
                values.add(childBody);
            } else {
                children.add(parse(childName, childVersion, childBody));
            }
        }
        return new Section(name, version, values, children);
    }
}
