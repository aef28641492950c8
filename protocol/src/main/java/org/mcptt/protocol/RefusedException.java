package org.mcptt.protocol;

import java.util.function.Consumer;

/** Ends a procedure at the check that failed, as "and skip the rest of the steps" does in the specification. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Refusal refusal;

    public RefusedException(Refusal refusal) {
        super(refusal.toString(), null, false, false);
        this.refusal = refusal;
    }

    public RefusedException(WarningCode code) {
        this(code.refusal());
    }

    /** One check of a procedure. */
    public static void require(boolean condition, WarningCode otherwise) {
        if (!condition) {
            throw new RefusedException(otherwise);
        }
    }

    public static void require(boolean condition, Refusal otherwise) {
        if (!condition) {
            throw new RefusedException(otherwise);
        }
    }

    /** Runs the steps of a procedure, and turns a failed check or unreadable input into its refusal. */
    public static void guard(Runnable steps, Consumer<Refusal> refuse) {
        try {
            steps.run();
        } catch (RefusedException e) {
            refuse.accept(e.refusal);
        } catch (MalformedException e) {
            refuse.accept(Refusal.malformed(e));
        }
    }

    public Refusal refusal() {
        return refusal;
    }
}
