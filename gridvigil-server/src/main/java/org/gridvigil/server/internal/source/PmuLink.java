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

/** The client of one device: it connects, asks for the configuration and the data, and starts again when either stops. */
final class PmuLink {
    private static final int ID_CODE_AT = 4;
    private static final long TICK_MILLIS = 250;
    private static final long ASK_AGAIN_MILLIS = 2000;
    private static final long STALL_MILLIS = 3000;
    private static final long CONFIGURATION_MILLIS = 7000;
    private static final long FIRST_BACKOFF_MILLIS = 250;
    private static final long LONGEST_BACKOFF_MILLIS = 10_000;
    private static final List<SynchrophasorFrame.Command> REQUESTS = List.of(
            SynchrophasorFrame.Command.SEND_CFG1,
            SynchrophasorFrame.Command.SEND_CFG2,
            SynchrophasorFrame.Command.SEND_CFG3);

    private final PmuAddress address;
    private final EventLoopGroup loop;
    private final Executor resolver;
    private final Consumer<Sample> samples;
    private final Consumer<String> warnings;
    private final Map<SourceHealth.Count, Long> counts = new ConcurrentHashMap<>();
    private volatile Optional<Configuration> configuration = Optional.empty();
    private volatile SourceHealth.State state = SourceHealth.State.CONNECTING;
    private volatile String detail = "";
    private volatile @Nullable Session session;
    private volatile boolean closed;
    private long backoff = FIRST_BACKOFF_MILLIS;
    private List<PmuLink> sharers = List.of(this);

    /** {@code loop} must have one thread, on which {@code samples} is called. Names are looked up on {@code resolver}. */
    PmuLink(
            PmuAddress address,
            EventLoopGroup loop,
            Executor resolver,
            Consumer<Sample> samples,
            Consumer<String> warnings) {
        this.address = address;
        this.loop = loop;
        this.resolver = resolver;
        this.samples = samples;
        this.warnings = warnings;
        Stream.of(SourceHealth.Count.values()).forEach(count -> counts.put(count, 0L));
    }

    /** Names all links that listen at this one's port, itself included. The first of them opens it. */
    void share(List<PmuLink> links) {
        sharers = List.copyOf(links);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    void connect() {
        if (closed || !sharers.get(0).equals(this)) {
            return;
        }
        resolver.execute(() -> {
            InetSocketAddress remote = new InetSocketAddress(address.host(), address.port());
            if (remote.isUnresolved()) {
                loop.execute(() -> sharers.forEach(link -> link.retry("the host's name is not known")));
                return;
            }
            Bootstrap bootstrap = new Bootstrap().group(loop).handler(new ChannelInitializer<Channel>() {
                @Override
                protected void initChannel(Channel channel) {
                    sharers.forEach(link -> channel.pipeline().addLast(link.new Session()));
                }
            });
            if (address.isTcp()) {
                bootstrap.channel(NioSocketChannel.class).option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int)
                        STALL_MILLIS);
            } else {
                bootstrap
                        .channel(NioDatagramChannel.class)
                        .option(ChannelOption.SO_RCVBUF, 1 << 20)
                        .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(1 << 16));
            }
            (address.listens() ? bootstrap.bind(remote) : bootstrap.connect(remote)).addListener(done -> {
                if (!done.isSuccess()) {
                    sharers.forEach(link -> link.retry(reason(done.cause())));
                }
            });
        });
    }

    private static String reason(Throwable fault) {
        return fault instanceof PortUnreachableException
                ? "nothing answers at that port"
                : String.valueOf(fault.getMessage()).split(": /|: \\S+/", 2)[0].toLowerCase(Locale.ROOT);
    }

    /** The wait doubles, and varies so that many sources do not all come back at once. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void retry(String reason) {
        if (!closed) {
            if (state != SourceHealth.State.DOWN) {
                warnings.accept(address.text() + " is down: " + reason + ". It is tried again until it answers.");
            }
            state = SourceHealth.State.DOWN;
            detail = reason;
            count(SourceHealth.Count.RECONNECTS, 1);
            loop.schedule(
                    this::connect, ThreadLocalRandom.current().nextLong(backoff / 2, backoff), TimeUnit.MILLISECONDS);
            backoff = Math.min(LONGEST_BACKOFF_MILLIS, 2 * backoff);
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

    /** Over UDP, a device would go on sending if it were not told to stop. */
    void close() {
        closed = true;
        Optional.ofNullable(session).ifPresent(open -> open.send(SynchrophasorFrame.Command.STOP));
    }

    /** One connection. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private final class Session extends ChannelInboundHandlerAdapter {
        private final FrameSplitter splitter = new FrameSplitter(this::take);
        private final StreamDecoder decoder = new StreamDecoder();
        private @Nullable ChannelHandlerContext context;
        private String trouble = "the device closed the connection";
        private String doubt = "";
        private boolean asking;
        private boolean configured;
        private boolean justLearned;
        private int request = address.configuration() - 1;
        private int changingStations = -1;

        // Counted in ticks and not by the clock, so that a pause of this process is not blamed on the device.
        private long sinceAsked;
        private long sinceData;

        @Override
        public void channelActive(ChannelHandlerContext opened) {
            context = opened;
            session = this;
            if (address.listens()) {
                configuration.ifPresent(decoder::assume);
            }
            ask();
            asking = decoder.configuration().isEmpty();
            Future<?> ticks = loop.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
            opened.channel().closeFuture().addListener(done -> {
                ticks.cancel(false);
                retry(trouble);
            });
            opened.fireChannelActive();
        }

        private void ask() {
            asking = true;
            sinceAsked = 0;
            send(REQUESTS.get(request));
        }

        private void send(SynchrophasorFrame.Command command) {
            if (context != null && !address.listens()) {
                context.writeAndFlush(Unpooled.wrappedBuffer(
                        command.encode(address.idCode(), Instant.now().getEpochSecond())));
            }
        }

        private void tick() {
            sinceAsked += TICK_MILLIS;
            sinceData += TICK_MILLIS;
            long allowed = decoder.configuration()
                    .map(known -> STALL_MILLIS + 2 * known.cadence().period() / 1000)
                    .orElse(CONFIGURATION_MILLIS);
            if (sinceData > allowed) {
                trouble = !doubt.isEmpty()
                        ? doubt
                        : address.listens() && asking
                                ? "waiting for the device's configuration frame"
                                : decoder.configuration().isEmpty()
                                        ? "no configuration has come; check the ID code"
                                        : "no data is coming";
                if (address.listens()) {
                    state = SourceHealth.State.DOWN;
                    detail = trouble;
                } else {
                    requireNonNull(context).close();
                }
            } else if (asking && sinceAsked >= ASK_AGAIN_MILLIS) {
                request = decoder.configuration().isEmpty() ? (request + 1) % REQUESTS.size() : request;
                ask();
            }
        }

        @Override
        public void channelRead(ChannelHandlerContext opened, Object message) {
            ByteBuf bytes = message instanceof ByteBufHolder datagram ? datagram.content() : (ByteBuf) message;
            if (!isLast()
                    && (bytes.readableBytes() < ID_CODE_AT + 2
                            || bytes.getUnsignedShort(bytes.readerIndex() + ID_CODE_AT) != address.idCode())) {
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

        /** The last listener at a port counts whatever is for none of them. */
        private boolean isLast() {
            return sharers.get(sharers.size() - 1).equals(PmuLink.this);
        }

        private void take(SynchrophasorFrame frame) {
            if (frame.idCode() != address.idCode()) {
                doubt = "the device sends ID code " + frame.idCode();
                count(SourceHealth.Count.UNDECODED, 1);
            } else if (frame.type() == SynchrophasorFrame.Type.DATA) {
                Optional<Sample> sample = decoder.decode(frame);
                sample.filter(this::isTrusted).ifPresentOrElse(this::deliver, () -> {
                    count(
                            SourceHealth.Count.UNDECODED,
                            1); // A listener would wait long for an answer, so one frame of a wrong size is only
                    // dropped.
                    if (!asking && (sample.isPresent() || !address.listens())) {
                        ask();
                    }
                });
            } else if (decoder.learn(frame)) {
                if (changingStations < 0 && asking) {
                    sinceData = configured ? sinceData : 0;
                    configured = true;
                    send(SynchrophasorFrame.Command.START);
                }
                asking = false;
                justLearned = true;
                configuration = decoder.configuration();
            }
        }

        /** The flag rises at a change under the 2005 standard, and falls at it under that of 2011. Either may alter a scale. */
        private boolean isTrusted(Sample sample) {
            boolean changed = changingStations >= 0 && changingStations != sample.changingStations();
            if (changingStations < 0) {
                send(SynchrophasorFrame.Command.SEND_HEADER);
            }
            changingStations = sample.changingStations();
            // A device that is not asked may have sent its new configuration just before.
            boolean announced = address.listens() && justLearned;
            justLearned = false;
            return !asking && (announced || !changed);
        }

        private void deliver(Sample sample) {
            sinceData = 0;
            backoff = FIRST_BACKOFF_MILLIS;
            state = sample.isUsable() ? SourceHealth.State.UP : SourceHealth.State.DEGRADED;
            detail = sample.isUsable() ? decoder.header() : "readings are marked invalid or unsynchronised";
            count(SourceHealth.Count.FRAMES, 1);
            count(SourceHealth.Count.INVALID, sample.isUsable() ? 0 : 1);
            samples.accept(sample);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext opened, Throwable fault) {
            trouble = reason(fault);
            opened.close();
        }
    }
}
