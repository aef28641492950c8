package org.mcptt.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.UriInfo;
import java.net.URLEncoder;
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
        return parameter("state", state == CallListing.State.ALL ? null : state.keyword())
                + parameter("user", filter.user())
                + parameter("group", filter.group())
                + parameter("from", filter.from())
                + parameter("to", filter.to());
    }

    private static @Nullable Identity identity(
            @Nullable String typed, Function<List<Identity>, Optional<Identity>> known) {
        if (typed == null || typed.isEmpty()) {
            return null;
        }
        List<Identity> readings = TypedIdentity.readings(typed);
        return known.apply(readings).orElse(readings.get(0));
    }

    private static String parameter(String name, @Nullable Object value) {
        return value == null ? "" : name + "=" + URLEncoder.encode(value.toString(), UTF_8) + "&";
    }
}
