package org.gridvigil.internal.model;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.meter.Meter;

/**
 * Short digests that tell whether something stored belongs to a set-up. They are stored themselves, so what goes into
 * them must never change. Numbers are cut to float precision, so that a last-digit difference in a reader is harmless.
 */
public final class Fingerprint {
    private final StringBuilder text = new StringBuilder();

    /** Digests what the measurement models use: not the loads, the generators or the name. */
    public static String of(Grid grid) {
        Fingerprint print = new Fingerprint();
        for (Bus bus : grid.buses()) {
            print.add(bus.id()).add(bus.type() == Bus.Type.REFERENCE ? 1 : 0).add(bus.shunt());
        }
        for (int index = 0; index < grid.branches().size(); index++) {
            Branch branch = grid.branches().get(index);
            PiModel model = branch.model();
            print.add(branch.from(), branch.to(), grid.isLive(index) ? 1 : 0);
            if (branch.hangsOn(branch.from()) || branch.hangsOn(branch.to())) {
                print.add(branch.hangsOn(branch.from()) ? "from" : "to");
            }
            print.add(model.resistance(), model.reactance(), model.tap(), model.shift());
            print.add(model.fromShunt()).add(model.toShunt());
        }
        return print.digest();
    }

    /** Digests the meters in order, with their sites and noise. */
    public static String of(List<Meter> meters) {
        Fingerprint print = new Fingerprint();
        for (Meter meter : meters) {
            print.add(meter.id()).add(meter.quantity().symbol());
            print.add(meter.site().bus(), meter.site().branch(), meter.sigma());
        }
        return print.digest();
    }

    public Fingerprint add(String word) {
        text.append(word.length()).append(':').append(word);
        return this;
    }

    public Fingerprint add(double... numbers) {
        for (double number : numbers) {
            text.append(Float.floatToIntBits((float) number + 0f)).append(';');
        }
        return this;
    }

    private Fingerprint add(Admittance admittance) {
        return add(admittance.conductance(), admittance.susceptance());
    }

    public String digest() {
        try {
            byte[] hash =
                    MessageDigest.getInstance("SHA-256").digest(text.toString().getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(hash, 0, 12);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
