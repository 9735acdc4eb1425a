package org.sqlrite.engine.exec;

import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.sql.ast.OnConflict;

/** A broken constraint or a RAISE, with the policy that says how much it undoes. */
public final class ConstraintViolation extends EngineException {
    private static final long serialVersionUID = 1L;

    private final OnConflict policy;

    public ConstraintViolation(OnConflict policy, ErrorKind kind, String message) {
        super(kind, message);
        this.policy = policy;
    }

    /** What a failure undoes: its statement (ABORT), nothing (FAIL), or the transaction (ROLLBACK). */
    public static OnConflict policyOf(Throwable failure) {
        return failure instanceof ConstraintViolation violation ? violation.policy : OnConflict.ABORT;
    }
}
