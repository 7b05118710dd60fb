package org.gridvigil.fleet.internal.worker;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.StoreBuilder;

/** One task's areas in memory. It is a store only so that the task's two processors can share it, and keeps nothing. */
final class LiveAreas implements StateStore {
    static final String NAME = "live-areas";

    private final Map<String, AreaWatch> areas = new HashMap<>();
    private boolean open;

    Map<String, AreaWatch> areas() {
        return areas;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public void init(StateStoreContext context, StateStore root) {
        context.register(root, (key, value) -> {});
        open = true;
    }

    @Override
    public void close() {
        open = false;
    }

    @Override
    public boolean persistent() {
        return false;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    /** Makes one for each task, with neither cache nor changelog. */
    static final class Builder implements StoreBuilder<LiveAreas> {
        @Override
        public StoreBuilder<LiveAreas> withCachingEnabled() {
            throw new UnsupportedOperationException();
        }

        @Override
        public StoreBuilder<LiveAreas> withCachingDisabled() {
            return this;
        }

        @Override
        public StoreBuilder<LiveAreas> withLoggingEnabled(Map<String, String> config) {
            throw new UnsupportedOperationException();
        }

        @Override
        public StoreBuilder<LiveAreas> withLoggingDisabled() {
            return this;
        }

        @Override
        public LiveAreas build() {
            return new LiveAreas();
        }

        @Override
        public Map<String, String> logConfig() {
            return Map.of();
        }

        @Override
        public boolean loggingEnabled() {
            return false;
        }

        @Override
        public String name() {
            return NAME;
        }
    }
}
