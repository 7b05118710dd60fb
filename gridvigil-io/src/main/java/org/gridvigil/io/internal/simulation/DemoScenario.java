package org.gridvigil.io.internal.simulation;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Unit;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.LoadShape;
import org.gridvigil.simulation.Scenario;

/** The demonstration: IEEE 118 with full SCADA in engineering units, a moving load and a few attacks. */
public final class DemoScenario {
    public static final String GRID = "ieee118";

    /** Two days, with a row every five minutes. */
    public static final int STEPS = 576;

    /** The noise of the power meters, per unit. */
    private static final double POWER_SIGMA = 0.01;
    /** The noise of the voltage meters, per unit. */
    private static final double VOLTAGE_SIGMA = 0.004;

    private static final List<String> ATTACKS = List.of(
            "fdi:meters=P:49-54,bias=0.06,start=70,end=130",
            "jamming:meters=P:92-94+Q:92-94+P:94-100,variance=0.0025,start=190,end=250",
            "hybrid:meters=P:8-30,bias=-0.35,jam-variance=0.01,start=310,end=370+fdi:meters=V:30,bias=0.03,start=310,end=370+fdi:meters=P:26-30,bias=0.2,start=310,end=370",
            "fdi:meters=P:77-80,bias=0.018,start=430,end=510");

    /** Six hours, with a scan every minute. */
    public static final int OPERATED_STEPS = 360;

    public static final Timeline OPERATED_TIMES = new Timeline(Timeline.SYNTHETIC.start(), Field.SCAN_SECONDS);

    /**
     * Lasting errors and redispatch are left out: they need a profile, which takes longer to learn than the demo runs.
     * So are stale devices, whose values seldom drift far enough from the grid in half an hour to show behind deadbands.
     */
    private static final Field FIELD = Field.of(
            1,
            FieldEffect.DEADBANDS,
            FieldEffect.SCAN_SKEW,
            FieldEffect.TAPS,
            FieldEffect.SHUNTS,
            FieldEffect.PHASE_SHIFTER,
            FieldEffect.BREAKERS,
            FieldEffect.SILENT_DEVICES,
            FieldEffect.SPIKES);

    private static final List<String> OPERATED_ATTACKS = List.of(
            "fdi:meters=P:49-54,bias=0.08,start=70,end=110",
            "jamming:meters=P:92-94,variance=0.01,start=160,end=200",
            "hybrid:meters=P:8-30,bias=-0.35,jam-variance=0.01,start=260,end=300+fdi:meters=V:30,bias=0.04,start=260,end=300+fdi:meters=P:26-30,bias=0.2,start=260,end=300");

    private DemoScenario() {}

    /** Returns the grid with ideal telemetry and four attacks, which the service plays when it has no source. */
    public static Scenario create() {
        Grid grid = Grids.load(GRID);
        return Scenario.of(setup(grid, Metering.scada(grid, POWER_SIGMA), Timeline.SYNTHETIC))
                .with(parse(ATTACKS));
    }

    /** Returns the grid as it is operated, with three attacks. */
    public static Scenario operated() {
        Grid grid = Grids.load(GRID);
        Setup setup = setup(grid, FIELD.meters(grid, ModelKind.AC, POWER_SIGMA), OPERATED_TIMES);
        return Scenario.operated(setup, LoadShape.synthetic(), FIELD).with(parse(OPERATED_ATTACKS));
    }

    private static Setup setup(Grid grid, List<Meter> meters, Timeline times) {
        return Setup.builder(
                        grid,
                        meters.stream()
                                .map(meter -> meter.quantity().isSetting() ? meter : inEngineeringUnits(meter, grid))
                                .toList())
                .falseAlarmPeriod(SetupResolver.defaultFalseAlarmPeriod(OptionalDouble.of(times.rowSeconds())))
                .build();
    }

    private static List<Attack> parse(List<String> attacks) {
        return attacks.stream().flatMap(attack -> Attack.parse(attack).stream()).toList();
    }

    private static Meter inEngineeringUnits(Meter meter, Grid grid) {
        Unit unit = meter.quantity() == Quantity.VOLTAGE
                ? Unit.KV
                : meter.quantity() == Quantity.ACTIVE_POWER ? Unit.MW : Unit.MVAR;
        return new Meter(
                meter.id(),
                meter.site(),
                unit,
                unit.base(meter.site(), grid),
                unit == Unit.KV ? VOLTAGE_SIGMA : POWER_SIGMA,
                meter.telemetry());
    }

    /** Returns attacks that name no meters, and so suit any grid. */
    public static List<Attack> attacksForAnyGrid() {
        return Stream.of(
                        "fdi:count=2,sigmas=8,start=70,end=130",
                        "jamming:count=2,sigmas=6,start=250,end=310",
                        "hybrid:count=1,sigmas=10,jam-sigmas=5,start=430,end=490")
                .flatMap(attack -> Attack.parse(attack).stream())
                .toList();
    }
}
