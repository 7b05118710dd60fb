package org.gridvigil.server.internal.source;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufHolder;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.ReferenceCountUtil;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gridvigil.io.internal.pmu.Configuration;
import org.gridvigil.io.internal.pmu.FrameSplitter;
import org.gridvigil.io.internal.pmu.Sample;
import org.gridvigil.io.internal.pmu.Station;
import org.gridvigil.io.internal.pmu.StreamDecoder;
import org.gridvigil.io.internal.pmu.SynchrophasorFrame;
import org.jspecify.annotations.Nullable;

/**
 * The IEEE C37.118 client of one device. It connects, asks for the configuration and then for data, and connects again
 * when either does not come.
 */
final class PmuLink {
    private static final int ID_CODE_OFFSET = 4;
    private static final long TICK_MILLIS = 250;
    private static final long REQUEST_RETRY_MILLIS = 2000;
    private static final long DATA_TIMEOUT_MILLIS = 3000;

    /** This is long enough to ask for each of the three configuration frames in turn. */
    private static final long CONFIGURATION_TIMEOUT_MILLIS = 7000;

    private static final long MIN_BACKOFF_MILLIS = 250;
    private static final long MAX_BACKOFF_MILLIS = 10_000;
    private static final List<SynchrophasorFrame.Command> CONFIGURATION_REQUESTS = List.of(
            SynchrophasorFrame.Command.SEND_CFG1,
            SynchrophasorFrame.Command.SEND_CFG2,
            SynchrophasorFrame.Command.SEND_CFG3);

    private final PmuAddress address;
    private final EventLoopGroup eventLoop;
    private final Executor resolver;
    private final Consumer<Sample> samples;
    private final Consumer<String> warnings;
    private final Map<SourceHealth.Count, Long> counts = new ConcurrentHashMap<>();
    private volatile Optional<Configuration> configuration = Optional.empty();
    private volatile SourceHealth.State state = SourceHealth.State.CONNECTING;
    private volatile String detail = "";
    private volatile @Nullable Session session;
    private volatile boolean closed;
    private long backoffMillis = MIN_BACKOFF_MILLIS;
    private List<PmuLink> linksOnPort = List.of(this);

    /**
     * {@code eventLoop} must have one thread, on which {@code samples} is called. Host names are looked up on {@code
     * resolver}, because that can block.
     */
    PmuLink(
            PmuAddress address,
            EventLoopGroup eventLoop,
            Executor resolver,
            Consumer<Sample> samples,
            Consumer<String> warnings) {
        this.address = address;
        this.eventLoop = eventLoop;
        this.resolver = resolver;
        this.samples = samples;
        this.warnings = warnings;
        Stream.of(SourceHealth.Count.values()).forEach(count -> counts.put(count, 0L));
    }

    /** Sets the links that listen on the same UDP port, this one included. The first of them opens the socket. */
    void sharePortWith(List<PmuLink> links) {
        linksOnPort = List.copyOf(links);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    void connect() {
        if (closed || !linksOnPort.get(0).equals(this)) {
            return;
        }
        resolver.execute(() -> {
            InetSocketAddress remote = new InetSocketAddress(address.host(), address.port());
            if (remote.isUnresolved()) {
                eventLoop.execute(
                        () -> linksOnPort.forEach(link -> link.reconnectLater("the host's name is not known")));
                return;
            }
            Bootstrap bootstrap = new Bootstrap().group(eventLoop).handler(new ChannelInitializer<Channel>() {
                @Override
                protected void initChannel(Channel channel) {
                    linksOnPort.forEach(link -> channel.pipeline().addLast(link.new Session()));
                }
            });
            if (address.isTcp()) {
                bootstrap.channel(NioSocketChannel.class).option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int)
                        DATA_TIMEOUT_MILLIS);
            } else {
                bootstrap
                        .channel(NioDatagramChannel.class)
                        .option(ChannelOption.SO_RCVBUF, 1 << 20)
                        .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(1 << 16));
            }
            (address.listens() ? bootstrap.bind(remote) : bootstrap.connect(remote)).addListener(done -> {
                if (!done.isSuccess()) {
                    linksOnPort.forEach(link -> link.reconnectLater(reason(done.cause())));
                }
            });
        });
    }

    private static String reason(Throwable error) {
        return error instanceof PortUnreachableException
                ? "nothing answers at that port"
                : String.valueOf(error.getMessage()).split(": /|: \\S+/", 2)[0].toLowerCase(Locale.ROOT);
    }

    /**
     * Marks the device as down, and connects again after a wait. The wait doubles each time, and is partly random, so
     * that many devices do not all reconnect at the same moment.
     */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void reconnectLater(String reason) {
        if (!closed) {
            if (state != SourceHealth.State.DOWN) {
                warnings.accept(address.text() + " is down: " + reason + ". It is tried again until it answers.");
            }
            state = SourceHealth.State.DOWN;
            detail = reason;
            count(SourceHealth.Count.RECONNECTS, 1);
            eventLoop.schedule(
                    this::connect,
                    ThreadLocalRandom.current().nextLong(backoffMillis / 2, backoffMillis),
                    TimeUnit.MILLISECONDS);
            backoffMillis = Math.min(MAX_BACKOFF_MILLIS, 2 * backoffMillis);
        }
    }

    private void count(SourceHealth.Count what, long more) {
        counts.merge(what, more, Long::sum);
    }

    Optional<Configuration> configuration() {
        return configuration;
    }

    SourceHealth health() {
        List<String> stations = configuration.stream()
                .flatMap(known -> known.stations().stream())
                .map(Station::name)
                .toList();
        return new SourceHealth(address.text(), state, detail, stations, Map.copyOf(counts));
    }

    /** Tells the device to stop. Over UDP it would otherwise go on sending. */
    void close() {
        closed = true;
        Optional.ofNullable(session).ifPresent(open -> open.send(SynchrophasorFrame.Command.STOP));
    }

    /** The state of one connection, from its opening until it is lost. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private final class Session extends ChannelInboundHandlerAdapter {
        private final FrameSplitter splitter = new FrameSplitter(this::onFrame);
        private final StreamDecoder decoder = new StreamDecoder();
        private @Nullable ChannelHandlerContext context;
        private String closeReason = "the device closed the connection";
        private String wrongIdCode = "";
        private boolean awaitingConfiguration;
        private boolean configured;
        private boolean justConfigured;
        private int requestIndex = address.configurationNumber() - 1;
        private int changingStations = -1;

        // Counted in ticks and not by the clock, so that a pause of this process is not blamed on the device.
        private long millisSinceRequest;
        private long millisSinceData;

        @Override
        public void channelActive(ChannelHandlerContext opened) {
            context = opened;
            session = this;
            if (address.listens()) {
                configuration.ifPresent(decoder::assume);
            }
            requestConfiguration();
            awaitingConfiguration = decoder.configuration().isEmpty();
            Future<?> ticks = eventLoop.scheduleWithFixedDelay(
                    this::checkTimeouts, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
            opened.channel().closeFuture().addListener(done -> {
                ticks.cancel(false);
                reconnectLater(closeReason);
            });
            opened.fireChannelActive();
        }

        private void requestConfiguration() {
            awaitingConfiguration = true;
            millisSinceRequest = 0;
            send(CONFIGURATION_REQUESTS.get(requestIndex));
        }

        private void send(SynchrophasorFrame.Command command) {
            if (context != null && !address.listens()) {
                context.writeAndFlush(Unpooled.wrappedBuffer(
                        command.encode(address.idCode(), Instant.now().getEpochSecond())));
            }
        }

        private void checkTimeouts() {
            millisSinceRequest += TICK_MILLIS;
            millisSinceData += TICK_MILLIS;
            long timeoutMillis = decoder.configuration()
                    .map(known ->
                            DATA_TIMEOUT_MILLIS + 2 * known.reportingRate().period() / 1000)
                    .orElse(CONFIGURATION_TIMEOUT_MILLIS);
            if (millisSinceData > timeoutMillis) {
                closeReason = !wrongIdCode.isEmpty()
                        ? wrongIdCode
                        : address.listens() && awaitingConfiguration
                                ? "waiting for the device's configuration frame"
                                : decoder.configuration().isEmpty()
                                        ? "no configuration has come; check the ID code"
                                        : "no data is coming";
                if (address.listens()) {
                    state = SourceHealth.State.DOWN;
                    detail = closeReason;
                } else {
                    requireNonNull(context).close();
                }
            } else if (awaitingConfiguration && millisSinceRequest >= REQUEST_RETRY_MILLIS) {
                requestIndex = decoder.configuration().isEmpty()
                        ? (requestIndex + 1) % CONFIGURATION_REQUESTS.size()
                        : requestIndex;
                requestConfiguration();
            }
        }

        @Override
        public void channelRead(ChannelHandlerContext opened, Object message) {
            ByteBuf bytes = message instanceof ByteBufHolder datagram ? datagram.content() : (ByteBuf) message;
            if (!isLastOnPort()
                    && (bytes.readableBytes() < ID_CODE_OFFSET + 2
                            || bytes.getUnsignedShort(bytes.readerIndex() + ID_CODE_OFFSET) != address.idCode())) {
                opened.fireChannelRead(message);
                return;
            }
            long skipped = splitter.skipped();
            try {
                splitter.add(bytes.nioBuffer());
                if (!address.isTcp()) {
                    splitter.cut();
                }
            } finally {
                ReferenceCountUtil.release(message);
            }
            count(SourceHealth.Count.GARBAGE, splitter.skipped() - skipped);
        }

        /**
         * A datagram passes along the links that share a port until one has its ID code. The last link counts the rest.
         */
        private boolean isLastOnPort() {
            return linksOnPort.get(linksOnPort.size() - 1).equals(PmuLink.this);
        }

        private void onFrame(SynchrophasorFrame frame) {
            if (frame.idCode() != address.idCode()) {
                wrongIdCode = "the device sends ID code " + frame.idCode();
                count(SourceHealth.Count.UNDECODED, 1);
            } else if (frame.type() == SynchrophasorFrame.Type.DATA) {
                Optional<Sample> sample = decoder.decode(frame);
                sample.filter(this::matchesConfiguration).ifPresentOrElse(this::deliver, () -> {
                    count(SourceHealth.Count.UNDECODED, 1);
                    // A listener cannot ask, and may wait long for the next configuration. So it drops a frame
                    // of the wrong size, and goes on with the configuration that it has.
                    if (!awaitingConfiguration && (sample.isPresent() || !address.listens())) {
                        requestConfiguration();
                    }
                });
            } else if (decoder.learn(frame)) {
                if (changingStations < 0 && awaitingConfiguration) {
                    millisSinceData = configured ? millisSinceData : 0;
                    configured = true;
                    send(SynchrophasorFrame.Command.START);
                }
                awaitingConfiguration = false;
                justConfigured = true;
                configuration = decoder.configuration();
            }
        }

        /**
         * Returns whether a sample can be read with the known configuration. A device signals a new one with a flag in
         * its STAT word, which rises at the change under the 2005 standard and falls at it under that of 2011. So after
         * any change of the flag, the scales may be wrong.
         */
        private boolean matchesConfiguration(Sample sample) {
            boolean changed = changingStations >= 0 && changingStations != sample.changingStations();
            if (changingStations < 0) {
                send(SynchrophasorFrame.Command.SEND_HEADER);
            }
            changingStations = sample.changingStations();
            // A device that sends without being asked may have sent its new configuration just before this frame.
            boolean announced = address.listens() && justConfigured;
            justConfigured = false;
            return !awaitingConfiguration && (announced || !changed);
        }

        private void deliver(Sample sample) {
            millisSinceData = 0;
            backoffMillis = MIN_BACKOFF_MILLIS;
            state = sample.isUsable() ? SourceHealth.State.UP : SourceHealth.State.DEGRADED;
            detail = sample.isUsable() ? decoder.header() : "readings are marked invalid or unsynchronised";
            count(SourceHealth.Count.FRAMES, 1);
            count(SourceHealth.Count.INVALID, sample.isUsable() ? 0 : 1);
            samples.accept(sample);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext opened, Throwable error) {
            closeReason = reason(error);
            opened.close();
        }
    }
}
