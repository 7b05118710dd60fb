package org.gridvigil.io.grid;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.PhaseTapChangerHolder;
import com.powsybl.iidm.network.RatioTapChangerHolder;
import com.powsybl.iidm.network.TapChanger;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import java.util.ArrayList;
import java.util.List;

/** The positions of PowSyBl's tap changers. Its ρ and α act on the other side than a branch's ratio and shift. */
final class TapSteps {
    private TapSteps() {}

    /** Returns the ratios of all steps. A phase shifter's steps may change the ratio too. */
    static <T extends RatioTapChangerHolder & PhaseTapChangerHolder> List<Double> ratios(T taps, double stated) {
        List<Double> ratios = List.of(stated);
        List<TapChanger<?, ?, ?, ?>> changers = new ArrayList<>();
        taps.getOptionalRatioTapChanger().ifPresent(changers::add);
        taps.getOptionalPhaseTapChanger().ifPresent(changers::add);
        for (TapChanger<?, ?, ?, ?> changer : changers) {
            List<Double> factors = changer.getAllSteps().values().stream()
                    .map(step -> changer.getCurrentStep().getRho() / step.getRho())
                    .toList();
            ratios = Steps.combined(ratios, factors, (ratio, factor) -> ratio * factor);
        }
        return ratios;
    }

    static List<Double> shifts(PhaseTapChangerHolder taps, double stated) {
        return taps.getOptionalPhaseTapChanger()
                .map(changer -> changer.getAllSteps().values().stream()
                        .map(step -> -Math.toRadians(step.getAlpha()))
                        .toList())
                .orElse(List.of(stated));
    }

    /** A file that was converted from one with no ranges has only changers with one step, or none. */
    static boolean areDescribed(Network network) {
        return network.getTwoWindingsTransformerStream().anyMatch(TapSteps::canMove)
                || network.getThreeWindingsTransformerStream()
                        .flatMap(ThreeWindingsTransformer::getLegStream)
                        .anyMatch(TapSteps::canMove);
    }

    private static <T extends RatioTapChangerHolder & PhaseTapChangerHolder> boolean canMove(T taps) {
        return taps.getOptionalRatioTapChanger()
                        .filter(changer -> changer.getStepCount() > 1)
                        .isPresent()
                || taps.getOptionalPhaseTapChanger()
                        .filter(changer -> changer.getStepCount() > 1)
                        .isPresent();
    }
}
