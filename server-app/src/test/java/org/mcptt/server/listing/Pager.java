package org.mcptt.server.listing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Follows a list to its end, as a client does. */
final class Pager {
    private static final int MAX_PAGES = 100;

    private Pager() {}

    static List<String> ids(int limit, Function<PageRequest, Page> list) {
        List<String> ids = new ArrayList<>();
        String after = null;
        for (int pages = 0; pages < MAX_PAGES; pages++) {
            Page page = list.apply(new PageRequest(limit, after));
            page.items().forEach(item -> ids.add(item.get("id").asText()));
            if (page.after() == null) {
                assertThat(page.items().size()).isBetween(after == null ? 0 : 1, limit);
                return ids;
            }
            assertThat(page.items()).hasSize(limit);
            after = page.after();
        }
        throw new AssertionError("the list has no end");
    }
}
