package org.gridvigil.server.internal.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.event.NoticeJson;

/** A notice as JSON, with its position among all notices and the time when it was stored. */
public record StoredNotice(long id, Instant recorded, String json) {
    /** Returns the notice as clients get it, with its {@code id} and a {@code headline} in words. */
    public ObjectNode described() {
        ObjectNode notice = EventJson.parse(json);
        return notice.put("id", id).put("headline", NoticeJson.headline(notice));
    }
}
