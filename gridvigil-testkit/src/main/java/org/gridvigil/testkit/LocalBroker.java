package org.gridvigil.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** A real Kafka broker in this process, with its default limits, that listens on 127.0.0.1 only. */
public final class LocalBroker implements AutoCloseable {
    /** The user whom the SASL port admits. */
    public static final String USER = "operator";

    public static final String PASSWORD = "only-for-tests";

    private final KafkaRaftServer server;
    private final String address;
    private final String saslAddress;

    public LocalBroker(Path folder) throws Exception {
        String controller;
        try (ServerSocket first = listener();
                ServerSocket second = listener();
                ServerSocket third = listener()) {
            address = "127.0.0.1:" + first.getLocalPort();
            saslAddress = "127.0.0.1:" + second.getLocalPort();
            controller = "127.0.0.1:" + third.getLocalPort();
        }
        Properties settings = new Properties();
        settings.load(new StringReader("""
  process.roles=broker,controller
  node.id=1
  listeners=PLAINTEXT://%s,SASL_PLAINTEXT://%s,CONTROLLER://%s
  controller.listener.names=CONTROLLER
  controller.quorum.voters=1@%3$s
  listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT
  sasl.enabled.mechanisms=PLAIN
  listener.name.sasl_plaintext.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required user_%s="%s";
  auto.create.topics.enable=false
  offsets.topic.replication.factor=1
  offsets.topic.num.partitions=1
  transaction.state.log.replication.factor=1
  transaction.state.log.min.isr=1
  transaction.state.log.num.partitions=1
  group.initial.rebalance.delay.ms=0
  """.formatted(address, saslAddress, controller, USER, PASSWORD)));
        String logs = Files.createDirectories(folder).toString();
        settings.put("log.dirs", logs);
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(1)
                .setClusterId(Uuid.randomUuid().toString())
                .addDirectory(logs)
                .setMetadataLogDirectory(logs)
                .setControllerListenerName("CONTROLLER")
                .run();
        server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        server.startup();
    }

    private static ServerSocket listener() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    }

    public String address() {
        return address;
    }

    /** Returns the address that asks for SASL/PLAIN. */
    public String saslAddress() {
        return saslAddress;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
