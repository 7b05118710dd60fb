package org.gridvigil.server.internal;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import org.gridvigil.server.internal.alert.Destination;
import org.gridvigil.server.internal.http.Endpoint;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.source.FeedPosition;
import org.gridvigil.server.internal.source.Row;
import org.gridvigil.server.internal.source.SourceHealth;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.watch.MonitorLoop;
import org.gridvigil.testkit.Await;
import org.gridvigil.testkit.ServiceClient;

/** The whole service in this process, on a free port of 127.0.0.1, with its monitor on a thread of its own. */
public final class TestService extends ServiceClient implements AutoCloseable {
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private final Service service;
    private final Feed feed;
    private final String url;
    private final long resumedSteps;
    private final CompletableFuture<Void> finished = new CompletableFuture<>();
    private volatile long allowedRows;
    private volatile long rows;
    private volatile boolean stopping;
    private volatile boolean crashing;

    /** The settings of a service that is still to be started. */
    public static final class Builder {
        private final Path dataFolder;
        private Optional<String> token = Optional.empty();
        private Set<String> hostNames = Set.of();
        private Optional<SSLContext> tls = Optional.empty();
        private List<Destination> destinations = List.of();
        private long evidenceBytes = Long.MAX_VALUE;
        private boolean acceptChanges;
        private boolean alertNotices;
        private long allowedRows = Long.MAX_VALUE;

        private Builder(Path dataFolder) {
            this.dataFolder = dataFolder;
        }

        public Builder token(String secret) {
            token = Optional.of(secret);
            return this;
        }

        public Builder hostName(String name) {
            hostNames = Set.of(name);
            return this;
        }

        public Builder tls(SSLContext context) {
            tls = Optional.of(context);
            return this;
        }

        public Builder alerts(Destination... all) {
            destinations = List.of(all);
            return this;
        }

        public Builder alertNotices() {
            alertNotices = true;
            return this;
        }

        public Builder evidenceBytes(long limit) {
            evidenceBytes = limit;
            return this;
        }

        public Builder acceptChanges() {
            acceptChanges = true;
            return this;
        }

        /** The feed pauses after so many rows, so that the test sees the same state on any machine. */
        public Builder pauseAfterRows(long count) {
            allowedRows = count;
            return this;
        }

        public TestService start(TestSource source) {
            return new TestService(this, source);
        }
    }

    public static Builder in(Path dataFolder) {
        return new Builder(dataFolder);
    }

    private TestService(Builder settings, TestSource source) {
        Warnings log = new Warnings(warnings::add);
        Endpoint endpoint =
                new Endpoint(InetAddress.getLoopbackAddress(), 0, settings.token, settings.hostNames, settings.tls);
        allowedRows = settings.allowedRows;
        feed = new PausingFeed(source.feed());
        service = new Service(settings.dataFolder, endpoint, settings.destinations, log);
        try {
            EvidenceStore.Retention retention =
                    new EvidenceStore.Retention(Duration.ofDays(90), settings.evidenceBytes);
            MonitorLoop loop =
                    new MonitorLoop(service.store(), source.definition(), feed, retention, settings.acceptChanges, log);
            resumedSteps = loop.live().steps();
            if (settings.alertNotices) {
                service.alertNotices();
            }
            url = service.serve(loop, feed);
            new Thread(() -> run(loop), "test-monitor").start();
        } catch (RuntimeException e) {
            feed.close();
            service.close();
            throw e;
        }
    }

    private void run(MonitorLoop loop) {
        try {
            service.run(loop, this::isStopping, row -> rows++);
            finished.complete(null);
        } catch (SimulatedCrash e) {
            finished.complete(null);
        } catch (InterruptedException | RuntimeException e) {
            finished.completeExceptionally(e);
        }
    }

    private boolean isStopping() {
        if (crashing) {
            throw new SimulatedCrash();
        }
        return stopping;
    }

    @Override
    public String url() {
        return url;
    }

    @Override
    public String log() {
        return String.join("\n", warnings);
    }

    /** Returns the steps that the checkpoint had when this service started. */
    public long resumedSteps() {
        return resumedSteps;
    }

    /** Lets the feed go on until it has given so many rows since this service started. */
    public void playUntilRow(long count) {
        allowedRows = count;
        awaitPause();
    }

    public void awaitPause() {
        Await.until("row " + allowedRows, () -> rows == allowedRows || finished.isDone());
    }

    /** Waits until the monitor has stopped with an error, and returns the error. */
    public Throwable awaitFailure() {
        Await.until("a failure", finished::isDone);
        Throwable failure = finished.handle((nothing, error) -> error).join();
        finished.obtrudeValue(null);
        return failure;
    }

    /** Stops the monitor without its last commit, so that the store is left as after a kill. */
    public void crash() {
        crashing = true;
        finished.join();
    }

    /** Stops in good order. It may be called twice. */
    public void stop() {
        if (!stopping) {
            stopping = true;
            try (service;
                    feed) {
                finished.join();
            }
        }
    }

    @Override
    public void close() {
        stop();
    }

    private static final class SimulatedCrash extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private final class PausingFeed implements Feed {
        private final Feed source;

        PausingFeed(Feed source) {
            this.source = source;
        }

        @Override
        public Kind kind() {
            return source.kind();
        }

        @Override
        public Optional<Row> poll() throws InterruptedException {
            if (rows < allowedRows) {
                return source.poll();
            }
            Thread.sleep(10);
            return Optional.empty();
        }

        @Override
        public boolean hasEnded() {
            return source.hasEnded();
        }

        @Override
        public boolean resume(FeedPosition position) {
            return source.resume(position);
        }

        @Override
        public List<SourceHealth> health() {
            return source.health();
        }

        @Override
        public void close() {
            source.close();
        }
    }
}
