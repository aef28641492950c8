package org.mcptt.server.listing;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Function;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.protocol.Identity;
import org.mcptt.provisioning.ProvisioningJson;

/** Functional aliases by ID, in the provisioning format, with who holds each now. */
public final class AliasListing {
    private final Directory directory;
    private final Function<Identity, List<Identity>> holdersOfAlias;

    public AliasListing(Directory directory, Function<Identity, List<Identity>> holdersOfAlias) {
        this.directory = directory;
        this.holdersOfAlias = holdersOfAlias;
    }

    public Page aliases(PageRequest request) {
        return aliases(Search.ALL, request);
    }

    public Page aliases(Search search, PageRequest request) {
        return Page.byId(
                directory::aliasesAfter,
                alias -> search.finds(alias.id(), alias.name(), ""),
                FunctionalAlias::id,
                request,
                this::alias);
    }

    private ObjectNode alias(FunctionalAlias alias) {
        ObjectNode item = ProvisioningJson.alias(alias);
        ArrayNode holders = item.putArray("holders");
        holdersOfAlias.apply(alias.id()).forEach(user -> holders.add(user.toString()));
        return item;
    }
}
