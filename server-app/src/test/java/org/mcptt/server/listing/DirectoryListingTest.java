package org.mcptt.server.listing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.store.Authorisation;
import org.mcptt.participating.LoggedOnClient;
import org.mcptt.protocol.ClientId;
import org.mcptt.protocol.Identity;
import org.mcptt.protocol.MalformedException;
import org.mcptt.protocol.settings.AnswerMode;

class DirectoryListingTest {
    private static final Identity ALICE = Identity.of("sip:alice@example.org");
    private static final Identity FIRE = Identity.of("sip:fire@example.org");
    private static final ClientId RADIO = new ClientId("urn:radio");
    private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");

    private final Directory directory = new Directory();
    private final LoggedOnClient radio = new LoggedOnClient(
            new Authorisation(
                    ALICE,
                    RADIO,
                    ALICE,
                    "sip:127.0.0.1",
                    List.of(),
                    NOON,
                    null,
                    null,
                    new Authorisation.Settings("tag", NOON, AnswerMode.MANUAL, null)),
            List.of(FIRE));
    private final DirectoryListing listing = new DirectoryListing(
            directory,
            user -> CompletableFuture.completedFuture(user.equals(ALICE) ? List.of(radio) : List.of()),
            group -> Map.of(ALICE, Set.of(RADIO)));

    @Test
    void aUserShowsClientsAndAffiliations() throws IOException {
        directory.put(User.of(ALICE));

        JsonNode user = listing.users(PageRequest.of(null, null)).items().get(0);

        assertThat(user.at("/affiliations")).hasToString("[\"sip:fire@example.org\"]");
        assertThat(user.at("/clients/0")).hasToString("""
                        {"id":"urn:radio","public-identity":"sip:alice@example.org","direct":false,\
                        "since":"2026-01-01T12:00:00Z","registered-until":null,"answer-mode":"manual",\
                        "affiliations":["sip:fire@example.org"]}""");
        Described.assertKeysAreThoseOf("User", user);
        Described.assertKeysAreThoseOf("Client", user.at("/clients/0"));
    }

    @Test
    void aGroupShowsMembersAndAffiliations() throws IOException {
        directory.put(Group.of(FIRE, GroupType.CHAT, List.of(Member.of(ALICE))));

        JsonNode group = listing.groups(PageRequest.of(null, null)).items().get(0);

        assertThat(group.at("/affiliations"))
                .hasToString("[{\"user\":\"sip:alice@example.org\",\"clients\":[\"urn:radio\"]}]");
        Described.assertKeysAreThoseOf("Group", group);
        Described.assertKeysAreThoseOf("Member", group.at("/members/0"));
    }

    @Property(seed = "1", tries = 50)
    void thePagesHoldEveryUserOnceInOrder(
            @ForAll @IntRange(max = 12) int users, @ForAll @IntRange(min = 1, max = 5) int limit) {
        Directory many = new Directory();
        List<String> ids = IntStream.range(0, users)
                .mapToObj(n -> "sip:+" + n + "%20@example.org")
                .sorted()
                .toList();
        ids.forEach(id -> many.put(User.of(Identity.of(id))));
        DirectoryListing paged =
                new DirectoryListing(many, user -> CompletableFuture.completedFuture(List.of()), group -> Map.of());

        assertThat(Pager.ids(limit, paged::users)).isEqualTo(ids);
    }

    @ParameterizedTest
    @CsvSource({"0,,limit", "-1,,limit", "ten,,limit", "1,alice,after"})
    void aBadParameterIsNamed(String limit, String after, String name) {
        assertThatThrownBy(() -> listing.users(PageRequest.of(limit, after)))
                .isInstanceOf(MalformedException.class)
                .hasMessageStartingWith(name);
    }

    @Test
    void aLimitAboveTheGreatestIsLowered() {
        assertThat(PageRequest.of("5000", null).limit()).isEqualTo(1000);
    }
}
