package org.gridvigil.io.internal.pmu;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gridvigil.testkit.PmuFrames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Three devices at 50 frames a second, on a clock that the test turns. The last one misbehaves. */
class AlignerTest {
    private static final long START = 50L * 1_700_000_000;
    private static final long PERIOD = 20_000;
    private static final long WAIT = 100_000;
    private static final PmuFrames FRAMES = PmuFrames.single(1, "A", 50, List.of("V"));

    private long now;
    private final Aligner aligner = new Aligner(WAIT, true, () -> START * PERIOD + now);
    private final List<StreamQueue> streams = new ArrayList<>();
    private final NavigableMap<Long, Scan> scans = new TreeMap<>();
    private long longestWait;

    private static Sample sample(long tick) {
        StreamDecoder decoder = new StreamDecoder();
        List<SynchrophasorFrame> frames = new ArrayList<>();
        FrameSplitter splitter = new FrameSplitter(frames::add);
        splitter.add(ByteBuffer.wrap(FRAMES.configuration(2)));
        splitter.add(ByteBuffer.wrap(FRAMES.data(START + tick, 0, 1, 0)));
        decoder.learn(frames.get(0));
        return decoder.decode(frames.get(1)).orElseThrow();
    }

    /** Each device gives the ticks that it sends at each true tick. */
    private void run(int ticks, List<LongFunction<LongStream>> devices) {
        devices.forEach(device -> streams.add(aligner.addStream()));
        for (long tick = 0; tick < ticks; tick++) {
            now = tick * PERIOD;
            for (int device = 0; device < devices.size(); device++) {
                StreamQueue stream = streams.get(device);
                devices.get(device).apply(tick).forEach(sent -> aligner.offer(stream, sample(sent), now));
            }
            for (Optional<Scan> scan = aligner.poll(now); scan.isPresent(); scan = aligner.poll(now)) {
                long rowTick = scan.get().micros() / PERIOD - START;
                scans.put(rowTick, scan.get());
                longestWait = rowTick > 150 ? Math.max(longestWait, now - rowTick * PERIOD) : longestWait;
            }
        }
    }

    private long rowsWith(int stream) {
        return scans.values().stream()
                .filter(scan -> scan.samples().containsKey(streams.get(stream)))
                .count();
    }

    static Stream<Arguments> misbehaviours() {
        Map<String, LongFunction<LongStream>> all = new LinkedHashMap<>();
        for (long error : new long[] {50, 1500, -50, 4_320_000, -4_320_000}) {
            all.put("one frame off by " + error, tick -> LongStream.of(tick == 200 ? tick + error : tick));
            all.put("a clock that jumps by " + error, tick -> LongStream.of(tick >= 200 ? tick + error : tick));
            all.put("a clock that is always off by " + 20 * error, tick -> LongStream.of(tick + 20 * error));
        }
        all.put("a stuck clock", tick -> LongStream.of(Math.min(tick, 200)));
        all.put(
                "a slow clock",
                tick -> tick < 200
                        ? LongStream.of(tick)
                        : tick % 2 == 0 ? LongStream.of(100 + tick / 2) : LongStream.empty());
        all.put(
                "a fast clock",
                tick -> tick < 200 ? LongStream.of(tick) : LongStream.of(2 * tick - 200, 2 * tick - 199));
        all.put("silence", tick -> tick < 200 ? LongStream.of(tick) : LongStream.empty());
        return all.entrySet().stream()
                .flatMap(one -> Stream.of(1, 2).map(valid -> Arguments.of(one.getKey(), valid, one.getValue())));
    }

    @ParameterizedTest(name = "{0}, beside {1}")
    @MethodSource("misbehaviours")
    void oneDeviceNeitherStallsNorFlushesTheRest(String name, int valid, LongFunction<LongStream> device) {
        List<LongFunction<LongStream>> devices =
                new ArrayList<>(Collections.<LongFunction<LongStream>>nCopies(valid, LongStream::of));
        devices.add(device);

        run(800, devices);

        assertThat(streams.get(0).late() + streams.get(0).wild()).isZero();
        assertThat(rowsWith(0)).isGreaterThanOrEqualTo(800 - WAIT / PERIOD);
        assertThat(longestWait).isLessThanOrEqualTo(WAIT);
    }

    @Test
    void countsLateAndRepeatedFramesAndTakesReorderedOnes() {
        run(400, List.of(LongStream::of, tick -> switch ((int) tick) {
            case 200, 300 -> LongStream.empty();
            case 202 -> LongStream.of(202, 200);
            case 250 -> LongStream.of(250, 250, 240);
            case 320 -> LongStream.of(320, 300);
            default -> LongStream.of(tick);
        }));

        assertThat(List.of(streams.get(1).late(), streams.get(1).repeated(), rowsWith(1), rowsWith(0)))
                .containsExactly(1L, 2L, 399L, 400L);
    }

    @Test
    void aDeviceWithALongerPathIsWaitedForFromTheStart() {
        run(400, List.of(LongStream::of, tick -> tick < 30 ? LongStream.empty() : LongStream.of(tick - 30)));

        assertThat(scans.values()).hasSize(370).allMatch(scan -> scan.samples().size() == 2);
    }

    @Test
    void silenceOfAllMakesEmptyRowsAndThenAGap() {
        run(600, List.of(tick -> tick >= 200 && tick < 400 ? LongStream.empty() : LongStream.of(tick)));

        assertThat(rowsWith(0)).isEqualTo(400);
        assertThat(scans.subMap(200L, 300L).values())
                .hasSize(100)
                .allMatch(scan -> scan.samples().isEmpty());
        assertThat(scans.get(400L).afterGap()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(longs = {4_320_000, -4_320_000})
    void followsClocksThatAreAllSetAndLosesNoFrame(long change) {
        LongFunction<LongStream> device = tick -> LongStream.of(tick < 200 ? tick : tick + change);

        run(600, List.of(device, device));

        assertThat(rowsWith(1)).isEqualTo(600);
        assertThat(scans.get(200 + change).afterGap()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 200})
    void aClockThatIsSomeSecondsAheadIsOutOfStepAndNeverUsed(long from) {
        run(3000, List.of(LongStream::of, LongStream::of, tick -> LongStream.of(tick < from ? tick : tick + 37 * 50)));
        assertThat(List.of(rowsWith(2), streams.get(2).wild())).containsExactly(from, 3000 - from);
        assertThat(streams.get(2).isOutOfStep()).isTrue();
    }

    @Test
    void aBurstOfWrongTimesFromTheOnlySourceMovesNothing() {
        run(600, List.of(tick -> LongStream.of(tick >= 200 && tick < 215 ? tick + 2500 : tick)));
        assertThat(scans).hasSize(585);
        assertThat(List.of(scans.lastKey(), rowsWith(0), streams.get(0).wild())).containsExactly(599L, 585L, 15L);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theRowsComeBackFromASlowClockWhenRightOnesReturn(int right) {
        List<LongFunction<LongStream>> devices = new ArrayList<>(Collections.<LongFunction<LongStream>>nCopies(
                right, tick -> tick >= 200 && tick < 600 ? LongStream.empty() : LongStream.of(tick)));
        devices.add(tick -> LongStream.of(tick < 200 ? tick : tick - 1000));
        run(1200, devices);
        assertThat(scans.tailMap(600L).values())
                .hasSizeGreaterThanOrEqualTo((int) (600 - WAIT / PERIOD))
                .allMatch(scan -> scan.samples().containsKey(streams.get(0)));
        assertThat(streams.get(right).isOutOfStep()).isTrue();
    }

    @Test
    void aReplayThatIsFasterThanLifeLosesNothing() {
        LongFunction<LongStream> device =
                tick -> tick < 3 ? LongStream.range(500 * tick, 500 * tick + 500) : LongStream.empty();
        run(10, List.of(device, device));
        assertThat(List.of(rowsWith(0), rowsWith(1))).containsExactly(1500L, 1500L);
    }
}
