package org.sqlrite.engine;

import java.util.List;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.value.Value;

/** A statement with literals, run as the one that has parameters in their place, whose plan it shares. */
final class LiteralCommand extends Command {
    private final Command template;
    private final Value[] literals;

    LiteralCommand(Command template, Value[] literals) {
        super(template.session, template.parsed());
        this.template = template;
        this.literals = literals;
    }

    @Override
    public int parameterCount() {
        return 0;
    }

    @Override
    public void validate() {
        template.validate();
    }

    @Override
    public boolean returnsRows() {
        return template.returnsRows();
    }

    @Override
    public void expectRows(long most) {
        template.expectRows(most);
    }

    @Override
    public List<Field> columns() {
        return template.columns();
    }

    @Override
    Outcome run(Value[] parameters, Cancellation cancellation) {
        return template.run(literals, cancellation);
    }
}
