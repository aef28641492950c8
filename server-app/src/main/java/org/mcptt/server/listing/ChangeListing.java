package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.mcptt.persistence.ChangeStore;
import org.mcptt.persistence.StorageException;
import org.mcptt.protocol.MalformedException;

/** The log of changes, the latest entry first. The cursor is the number of the last entry on a page. */
public final class ChangeListing {
    private static final int MAX_FILTER = 256;

    private final ChangeStore store;

    public ChangeListing(ChangeStore store) {
        this.store = store;
    }

    /** An empty filter lets all through. */
    public Page changes(String actor, String text, PageRequest request) {
        String after = request.after();
        if (after != null && !after.matches("\\d{1,18}")) {
            throw request.badCursor();
        }
        if (Math.max(actor.length(), text.length()) > MAX_FILTER) {
            throw new MalformedException("actor and q have at most " + MAX_FILTER + " characters.");
        }
        List<ChangeStore.Numbered> entries;
        try {
            entries = store.page(
                    actor, text, after == null ? Long.MAX_VALUE : Long.parseLong(after), request.limit() + 1);
        } catch (StorageException e) {
            throw new UnavailableException("The database does not answer; changes are logged when it returns.", e);
        }
        return Page.first(entries, request, ChangeStore.Numbered::number, numbered -> item(numbered.entry()));
    }

    private static ObjectNode item(ChangeStore.Entry entry) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("id", entry.id())
                .put("time", Times.text(entry.time()))
                .put("actor", entry.actor().isEmpty() ? null : entry.actor())
                .put("role", entry.role().isEmpty() ? null : entry.role())
                .put("source", entry.source())
                .put("action", entry.action())
                .put("target", entry.target())
                .put("status", entry.status())
                .put("detail", entry.detail());
    }
}
