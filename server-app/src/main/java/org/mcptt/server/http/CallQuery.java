package org.mcptt.server.http;

import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Keyword;
import org.mcptt.domain.emergency.CallPriority;
import org.mcptt.domain.store.CallFilter;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.Printable;
import org.mcptt.server.listing.CallListing;
import org.mcptt.server.listing.CallPeriod;

/** Which calls a request asks for. Records outlast users and groups, so it may name one that is no longer there. */
record CallQuery(CallListing.State state, CallFilter filter) {
    /** Throws {@link MalformedException}. */
    static CallQuery of(UriInfo url, CallListing.State usual, Directory directory) {
        MultivaluedMap<String, String> decoded = url.getQueryParameters();
        MultivaluedMap<String, String> raw = url.getQueryParameters(false);
        String state = decoded.getFirst("state");
        CallPeriod period = CallPeriod.of(decoded.getFirst("from"), decoded.getFirst("to"));
        return new CallQuery(
                state == null || state.isEmpty() ? usual : CallListing.State.of(state),
                new CallFilter(
                        identity(raw.getFirst("user"), readings -> TypedIdentity.userAmong(readings, directory)),
                        identity(raw.getFirst("group"), readings -> TypedIdentity.groupAmong(readings, directory)),
                        period.from(),
                        period.to()));
    }

    /** Reads a priority, which only running calls have; throws {@link MalformedException}. */
    CallPriority priority(String text) {
        if (state == CallListing.State.ENDED) {
            throw new MalformedException("an ended call has no priority");
        }
        return Keyword.find(CallPriority.class, text)
                .orElseThrow(() -> new MalformedException(
                        "priority must be normal, imminent-peril or emergency, not " + Printable.of(text)));
    }

    /** The parameters for the link to the next page, each with an ampersand after it. */
    String parameters() {
        return Api.parameter("state", state == CallListing.State.ALL ? null : state.keyword())
                + Api.parameter("user", filter.user())
                + Api.parameter("group", filter.group())
                + Api.parameter("from", filter.from())
                + Api.parameter("to", filter.to());
    }

    private static @Nullable Identity identity(
            @Nullable String typed, Function<List<Identity>, Optional<Identity>> known) {
        List<Identity> readings = TypedIdentity.readingsIfGiven(typed);
        return readings.isEmpty() ? null : known.apply(readings).orElse(readings.get(0));
    }
}
