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
    private static final String OWN = "/org/gridvigil/server/";
    private static final String SHARED = "/org/gridvigil/io/";
    private static final String LIBRARIES = "/META-INF/resources/webjars/";
    private static final List<String> ASSETS = List.of(
            LIBRARIES + "uplot/1.6.30/dist/uPlot.iife.min.js",
            LIBRARIES + "uplot/1.6.30/dist/uPlot.min.css",
            LIBRARIES + "cytoscape/3.33.1/dist/cytoscape.min.js",
            SHARED + "page.css",
            SHARED + "report/charts.js",
            SHARED + "report/grid.js",
            OWN + "console/console.css",
            OWN + "console/dom.js",
            OWN + "console/overview.js",
            OWN + "console/incidents.js",
            OWN + "console/console.js");

    private Api() {}

    public static WebServer start(
            Endpoint endpoint, ApiContext scene, WebServer.Health health, Metrics metrics, Consumer<String> warnings) {
        IncidentRoutes incidents = new IncidentRoutes(scene);
        EventStream events = new EventStream(scene);
        return new WebServer(endpoint, health, metrics, warnings, (routes, gate) -> {
            routes.get("/", file(OWN + "console/index.html", "text/html"));
            ASSETS.forEach(asset -> routes.get(
                    "/assets" + asset.substring(asset.lastIndexOf('/')),
                    file(asset, asset.endsWith(".js") ? "text/javascript" : "text/css")));
            routes.get("/api/openapi.json", file(OWN + "openapi.json", "application/json"));
            routes.post(RequestFilter.SESSION, gate.guard(gate::openSession));
            routes.get("/api/status", gate.guard(request -> WebServer.json(request, scene.status())));
            routes.get(
                    "/api/state",
                    gate.guard(request -> WebServer.json(
                            request,
                            scene.requireWatcher()
                                    .live()
                                    .state()
                                    .orElseThrow(() -> new HttpResponseException(
                                            404, "there is no state yet, or this detector gives none.")))));
            routes.get(
                    "/api/statistics",
                    gate.guard(request -> WebServer.json(
                            request, scene.requireWatcher().live().statistics())));
            routes.get("/api/grid", gate.guard(incidents::grid));
            routes.get("/api/events", gate.guard(events::follow));
            routes.get("/api/summaries", gate.guard(incidents::summaries));
            routes.get("/api/incidents", gate.guard(incidents::all));
            routes.get("/api/incidents/{id}", gate.guard(incidents::one));
            routes.post("/api/incidents/{id}/acknowledgement", gate.guard(incidents::acknowledge));
            routes.get(
                    "/api/incidents/{id}/traces",
                    gate.guard(request ->
                            WebServer.json(request, incidents.exhibit(request).traces())));
            routes.get(
                    "/api/incidents/{id}/evidence.csv",
                    gate.guard(request -> incidents.exhibit(request).csv(request)));
            routes.get(
                    "/api/incidents/{id}/report.html",
                    gate.guard(request -> incidents.exhibit(request).report(request)));
        });
    }

    private static Handler file(String resource, String type) {
        byte[] bytes = TextFiles.resource(resource).getBytes(UTF_8);
        return request -> request.contentType(type + "; charset=utf-8").result(bytes);
    }

    /** Reads a number that a request gives, or the fallback if it gives none. */
    static long number(@Nullable String text, String name, long fallback) {
        if (text != null && !text.matches("\\d{1,18}")) {
            throw new HttpResponseException(400, name + " must be a whole number.");
        }
        return text == null ? fallback : Long.parseLong(text);
    }
}
