package org.gridvigil.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Objects;
import org.gridvigil.server.internal.store.NoticeStore;
import org.gridvigil.server.internal.store.StoredNotice;

/** The route that lists notices. */
final class NoticeRoutes {
    /** This is about 2 MB, and some weeks of a large grid, so most clients need no second page. */
    private static final int MAX_PAGE = 10_000;

    private final NoticeStore notices;

    NoticeRoutes(NoticeStore notices) {
        this.notices = notices;
    }

    void list(Context request) {
        long after = Api.wholeNumber(request.queryParam("after"), "after", 0);
        String area = Objects.requireNonNullElse(request.queryParam("area"), "");
        List<StoredNotice> page;
        if (request.queryParam("last") == null) {
            int limit = pageSize(request, "limit");
            page = notices.after(after, area, limit + 1);
            if (page.size() > limit) {
                page = page.subList(0, limit);
                // The link is relative, so it also holds behind a proxy.
                request.header(
                        "Link",
                        "<notices?after=" + page.get(limit - 1).id() + "&limit=" + limit
                                + (area.isEmpty() ? "" : "&area=" + URLEncoder.encode(area, UTF_8))
                                + ">; rel=\"next\"");
            }
        } else if (request.queryParam("limit") == null) {
            page = notices.newestAfter(after, area, pageSize(request, "last"));
        } else {
            throw new HttpResponseException(400, "give limit for the oldest notices or last for the newest, not both.");
        }
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        page.forEach(notice -> list.add(notice.described()));
        WebServer.sendJson(request, list);
    }

    private static int pageSize(Context request, String name) {
        long size = Api.wholeNumber(request.queryParam(name), name, MAX_PAGE);
        if (size < 1 || size > MAX_PAGE) {
            throw new HttpResponseException(400, name + " must be from 1 to " + MAX_PAGE + ".");
        }
        return (int) size;
    }
}
