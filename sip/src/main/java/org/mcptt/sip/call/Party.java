package org.mcptt.sip.call;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.session.Leg;

/** The procedure at this end of a dialog. It hears nothing once either side has ended the session. */
final class Party {
    private final List<Consumer<Leg>> untold = new ArrayList<>();
    private @Nullable Leg leg;
    private boolean finished;

    /** Names the procedure, which may be after the first things have happened. */
    void is(Leg named) {
        untold.forEach(news -> news.accept(named));
        untold.clear();
        leg = finished ? null : named;
    }

    void tell(Consumer<Leg> news) {
        if (finished) {
            return;
        }
        if (leg == null) {
            untold.add(news);
        } else {
            news.accept(leg);
        }
    }

    /** A rejection or a release. */
    void tellLast(Consumer<Leg> news) {
        tell(news);
        finish();
    }

    void finish() {
        finished = true;
        leg = null;
    }

    boolean isFinished() {
        return finished;
    }
}
