package org.gridvigil.cli;

import org.gridvigil.wording.internal.Operation;
import org.gridvigil.wording.internal.Setting;
import org.gridvigil.wording.internal.Wording;

/** Makes the library's messages name the flags and the commands of {@code gridvigil}. */
final class FlagWording implements Wording {
    @Override
    public String name(Setting setting) {
        return switch (setting) {
            case GRID -> "--grid";
            case COUPLERS -> "--couplers";
            case METER_FILE -> "--meters";
            case MODEL -> "--model";
            case SAMPLES -> "--samples";
            case SIGMA -> "--sigma";
            case PROCESS_SIGMA -> "--process-sigma";
            case ZERO_INJECTIONS -> "--no-zero-injections";
            case RATE -> "--rate";
            case DETECTOR -> "--detector";
            case FALSE_ALARM_PERIOD -> "--false-alarm";
            case PROFILE -> "--profile";
            case LEARN -> "--learn";
            case EXCLUDE -> "--exclude";
            case ENCODING -> "--encoding";
            case DECIMAL_MARK -> "--decimal";
            case MISSING_VALUES -> "--missing";
            case SHEET -> "--sheet";
            case GOOD_QUALITIES -> "--good-quality";
            case DATE_ORDER -> "--date-order";
            case GATHER_SECONDS -> "--gather";
            case LOAD -> "--load";
            case TURN -> "--turn";
            case STATES_FILE -> "--states";
            case NOTICES_FILE -> "--notices";
            case DATA_FOLDER -> "--data";
            case ACCEPT_CHANGES -> "--accept-changes";
            case EVIDENCE_LIMIT -> "--evidence-limit";
            case DEVICE_WAIT -> "--wait";
            case BIND_ADDRESS -> "--bind";
            case PORT -> "--port";
            case HOST_NAMES -> "--host-name";
            case TOKEN_FILE -> "--token-file";
            case TLS_PASSWORD_FILE -> "--tls-password-file";
            case SYSLOG -> "--syslog";
            case FLEET_NAME -> "--name";
            case BOOTSTRAP -> "--bootstrap";
            case KAFKA_PROPERTIES -> "--kafka";
        };
    }

    @Override
    public String name(Setting setting, String value) {
        return setting == Setting.ZERO_INJECTIONS ? name(setting) : name(setting) + " " + value;
    }

    @Override
    public String name(Operation operation) {
        return switch (operation) {
            case LIST_BUSES, LIST_BRANCHES -> "'gridvigil inspect --all'";
            case INSPECT_ALL -> "--all";
            case WRITE_JSON_LINES -> "--format jsonl";
            case DRAFT_METER_FILE -> "'gridvigil inspect FILE --write-meters meters.csv'";
            case SUGGEST_METERS -> "'gridvigil inspect'";
            case SEND_NEW_STREAM -> "'fleet send --stream NAME'";
            case READ_DEAD_LETTERS -> "'gridvigil fleet events --dead-letters'";
        };
    }
}
