package org.gridvigil.fleet.internal.worker;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.StoreBuilder;

/**
 * The areas that one task has loaded into memory. It is a state store only because that is how two Kafka Streams
 * processors share an object. Nothing in it is written to Kafka.
 */
final class LoadedAreasStore implements StateStore {
    static final String NAME = "live-areas";

    private final Map<String, AreaState> areas = new HashMap<>();
    private boolean open;

    Map<String, AreaState> areas() {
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

    /** Builds one store for each task, with no cache and no changelog. */
    static final class Builder implements StoreBuilder<LoadedAreasStore> {
        @Override
        public StoreBuilder<LoadedAreasStore> withCachingEnabled() {
            throw new UnsupportedOperationException();
        }

        @Override
        public StoreBuilder<LoadedAreasStore> withCachingDisabled() {
            return this;
        }

        @Override
        public StoreBuilder<LoadedAreasStore> withLoggingEnabled(Map<String, String> config) {
            throw new UnsupportedOperationException();
        }

        @Override
        public StoreBuilder<LoadedAreasStore> withLoggingDisabled() {
            return this;
        }

        @Override
        public LoadedAreasStore build() {
            return new LoadedAreasStore();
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
