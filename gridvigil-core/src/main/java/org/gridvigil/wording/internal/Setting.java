package org.gridvigil.wording.internal;

/**
 * A setting that a message asks the user to give or to change. Join it into the text, as in {@code "Name one with " +
 * Setting.SHEET}, and the user reads the name of a Java method or of a command-line flag, whichever applies.
 */
public enum Setting {
    GRID("grid"),
    COUPLERS("couplers"),
    METER_FILE("meterFile"),
    MODEL("model"),
    SAMPLES("samples"),
    SIGMA("sigma"),
    PROCESS_SIGMA("processSigma"),
    ZERO_INJECTIONS("zeroInjections"),
    RATE("rowsPerSecond"),
    DETECTOR("detector"),
    FALSE_ALARM_PERIOD("falseAlarmPeriod"),
    PROFILE("profile"),
    ENCODING("encoding"),
    DECIMAL_MARK("decimalMark"),
    MISSING_VALUES("missingValues"),
    SHEET("sheet"),
    GOOD_QUALITIES("goodQualities"),
    DATE_ORDER("dateOrder"),
    GATHER_SECONDS("gatherSeconds"),
    LEARN("learn"),
    EXCLUDE("exclude"),
    LOAD("load"),
    TURN("turnRadians"),
    STATES_FILE("statesFile"),
    NOTICES_FILE("Sink.notice"),
    DATA_FOLDER("dataFolder"),
    ACCEPT_CHANGES("acceptChanges"),
    EVIDENCE_LIMIT("evidenceLimit"),
    DEVICE_WAIT("deviceWait"),
    BIND_ADDRESS("address"),
    PORT("port"),
    HOST_NAMES("hostNames"),
    TOKEN_FILE("tokenFile"),
    TLS_PASSWORD_FILE("tlsPasswordFile"),
    SYSLOG("syslog"),
    FLEET_NAME("name"),
    BOOTSTRAP("bootstrap"),
    KAFKA_PROPERTIES("kafkaProperties");

    private final String libraryName;

    Setting(String libraryName) {
        this.libraryName = libraryName;
    }

    /** Returns the name that a Java program knows. */
    public String libraryName() {
        return libraryName;
    }

    /** Returns this setting with a value, as the user of this process would give it. */
    public String with(Object value) {
        return DefaultWording.get().name(this, String.valueOf(value));
    }

    /** Returns the name that the user of this process knows. Do not keep it in a constant: see {@link Wording}. */
    @Override
    public String toString() {
        return DefaultWording.get().name(this);
    }
}
