package org.gridvigil.cli;

import java.util.Iterator;
import org.gridvigil.simulation.Attack;

/** The attacks' names, for help and completion. */
final class AttackNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
        return Attack.names().iterator();
    }
}
