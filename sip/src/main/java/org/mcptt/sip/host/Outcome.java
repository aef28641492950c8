package org.mcptt.sip.host;

import java.util.function.Consumer;
import org.mcptt.protocol.Refusal;

/** Hears how a request fares. Exactly one of success and failure is called, on the session's lane. */
public interface Outcome {
    /** For a request whose fate changes nothing. */
    Outcome IGNORED = always(() -> {});

    static Outcome always(Runnable then) {
        return of(response -> then.run(), refusal -> then.run());
    }

    static Outcome of(Consumer<Response> onSuccess, Consumer<Refusal> onFailure) {
        return new Outcome() {
            @Override
            public void success(Response response) {
                onSuccess.accept(response);
            }

            @Override
            public void failure(Refusal refusal) {
                onFailure.accept(refusal);
            }
        };
    }

    /** 101 to 199. */
    default void provisional(Response response) {}

    /** A 2xx. One to an INVITE has been acknowledged already. */
    void success(Response response);

    /** The peer's refusal; 408 if it did not answer; or 503 if the request could not be sent. */
    void failure(Refusal refusal);
}
