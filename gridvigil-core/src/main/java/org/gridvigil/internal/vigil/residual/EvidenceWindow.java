package org.gridvigil.internal.vigil.residual;

import java.util.Optional;

/**
 * All that identification may look at. Immutable: later frames do not change it.
 *
 * @param residuals the recent frames' deviations
 * @param model how residuals respond to errors, at the newest frame's fit
 * @param network the state and the branches, if the residual model has a network
 * @param learned what the running baseline takes out of the readings
 */
public record EvidenceWindow(
        ResidualWindow residuals, LinearizedModel model, Optional<NetworkEvidence> network, LearnedErrors learned) {}
