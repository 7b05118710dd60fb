package org.gridvigil.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import java.util.List;
import java.util.function.Consumer;
import org.gridvigil.io.internal.text.TextFiles;
import org.jspecify.annotations.Nullable;

/** The service's routes. {@code openapi.json} describes them. */
public final class Api {
    private static final String SERVER_FILES = "/org/gridvigil/server/";
    private static final String REPORT_FILES = "/org/gridvigil/io/";
    private static final String LIBRARIES = "/META-INF/resources/webjars/";
    private static final List<String> ASSETS = List.of(
            LIBRARIES + "uplot/1.6.30/dist/uPlot.iife.min.js",
            LIBRARIES + "uplot/1.6.30/dist/uPlot.min.css",
            LIBRARIES + "cytoscape/3.33.1/dist/cytoscape.min.js",
            REPORT_FILES + "page.css",
            REPORT_FILES + "report/charts.js",
            REPORT_FILES + "report/grid.js",
            SERVER_FILES + "console/console.css",
            SERVER_FILES + "console/dom.js",
            SERVER_FILES + "console/overview.js",
            SERVER_FILES + "console/incidents.js",
            SERVER_FILES + "console/notices.js",
            SERVER_FILES + "console/console.js");

    private Api() {}

    public static WebServer start(
            Endpoint endpoint,
            ApiContext context,
            WebServer.Health health,
            Metrics metrics,
            Consumer<String> warnings) {
        IncidentRoutes incidents = new IncidentRoutes(context);
        EventStream events = new EventStream(context);
        return new WebServer(endpoint, health, metrics, warnings, (routes, filter) -> {
            routes.get("/", staticFile(SERVER_FILES + "console/index.html", "text/html"));
            ASSETS.forEach(asset -> routes.get(
                    "/assets" + asset.substring(asset.lastIndexOf('/')),
                    staticFile(asset, asset.endsWith(".js") ? "text/javascript" : "text/css")));
            routes.get("/api/openapi.json", staticFile(SERVER_FILES + "openapi.json", "application/json"));
            routes.post(RequestFilter.SESSION_PATH, filter.requireToken(filter::openSession));
            routes.get("/api/status", filter.requireToken(request -> WebServer.sendJson(request, context.status())));
            routes.get(
                    "/api/state",
                    filter.requireToken(request -> WebServer.sendJson(
                            request,
                            context.requireLoop()
                                    .live()
                                    .state()
                                    .orElseThrow(() -> new HttpResponseException(
                                            404, "there is no state yet, or this detector gives none.")))));
            routes.get(
                    "/api/statistics",
                    filter.requireToken(request -> WebServer.sendJson(
                            request, context.requireLoop().live().statistics())));
            routes.get("/api/grid", filter.requireToken(incidents::grid));
            routes.get("/api/events", filter.requireToken(events::stream));
            routes.get(
                    "/api/notices",
                    filter.requireToken(new NoticeRoutes(context.store().notices())::list));
            routes.get("/api/summaries", filter.requireToken(incidents::summaries));
            routes.get("/api/incidents", filter.requireToken(incidents::list));
            routes.get("/api/incidents/{id}", filter.requireToken(incidents::details));
            routes.post("/api/incidents/{id}/acknowledgement", filter.requireToken(incidents::acknowledge));
            routes.get(
                    "/api/incidents/{id}/traces",
                    filter.requireToken(request -> WebServer.sendJson(
                            request, incidents.evidence(request).traces())));
            routes.get(
                    "/api/incidents/{id}/evidence.csv",
                    filter.requireToken(request -> incidents.evidence(request).sendCsv(request)));
            routes.get(
                    "/api/incidents/{id}/report.html",
                    filter.requireToken(request -> incidents.evidence(request).sendReport(request)));
        });
    }

    private static Handler staticFile(String resource, String type) {
        byte[] bytes = TextFiles.resource(resource).getBytes(UTF_8);
        return request -> request.contentType(type + "; charset=utf-8").result(bytes);
    }

    /** Reads a number that a request gives, or the fallback if it gives none. */
    static long wholeNumber(@Nullable String text, String name, long fallback) {
        if (text != null && !text.matches("\\d{1,18}")) {
            throw new HttpResponseException(400, name + " must be a whole number.");
        }
        return text == null ? fallback : Long.parseLong(text);
    }
}
