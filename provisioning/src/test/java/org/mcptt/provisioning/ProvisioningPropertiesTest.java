package org.mcptt.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.Identity;

class ProvisioningPropertiesTest {
    private static final Map<String, String> FILES = Map.of(
            "a.yaml",
                    "users:\n- &a {id: sip:a@b, name: \"A\\u00e9\", allow: all}\ngroups:\n- id: sip:g@b\n  type: chat\n  hang-time: 5s\n  members: [{id: sip:a@b, priority: 5}]\n",
            "a.json",
                    "{\"users\": [{\"id\": \"sip:a@b\", \"max-calls\": 2, \"allow\": [\"regroup\"]}],\n\"groups\": null}",
            "a.csv", "id,name,organisation,groups\nsip:a@b,\"A, B\",C,sip:g@b tel:+1\nsip:c@b,,,\n");

    @Property(seed = "1")
    void whatIsWrittenReadsBackTheSame(@ForAll("users") User user, @ForAll("groups") Group group) {
        Provisioning written = new Provisioning(List.of(user), List.of(group));

        assertThat(Samples.read("a.json", ProvisioningJson.write(written))).isEqualTo(written);
    }

    @Property(seed = "2", tries = 2_000)
    void aDamagedFileIsReadOrRefusedInOneLine(
            @ForAll @IntRange(max = 200) int at, @ForAll @IntRange(max = 5) int cut, @ForAll("damage") String damage) {
        FILES.forEach((file, text) -> {
            int start = at % text.length();
            String damaged = text.substring(0, start) + damage + text.substring(Math.min(text.length(), start + cut));
            assertReadOrRefused(file, damaged.getBytes(UTF_8));
        });
    }

    @Property(seed = "3")
    void anyBytesAreReadOrRefusedInOneLine(@ForAll byte[] bytes) {
        FILES.keySet().forEach(file -> assertReadOrRefused(file, bytes));
    }

    private static void assertReadOrRefused(String file, byte[] bytes) {
        Throwable fault = catchThrowable(() -> Samples.read(file, bytes));
        if (fault != null) {
            assertThat(fault)
                    .isInstanceOf(ProvisioningException.class)
                    .hasMessageMatching(file + ": line [1-9]\\d*: [^\\r\\n]+");
        }
    }

    @Provide
    Arbitrary<String> damage() {
        return Arbitraries.strings()
                .withChars("\"'\\{}[]:,;&*!|>%@#?-<~ \t\nxU9é")
                .ofMaxLength(4);
    }

    @Provide
    Arbitrary<User> users() {
        return Combinators.combine(
                        names(),
                        names(),
                        Arbitraries.subsetOf(UserPermission.values()),
                        Arbitraries.subsetOf(GroupType.values()),
                        Arbitraries.of(List.<Identity>of(), List.of(Samples.FIRE)),
                        limits(),
                        limits(),
                        limits())
                .as((name, organisation, allow, barred, implicit, n2, n6, clients) ->
                        new User(Samples.ALICE, name, organisation, allow, barred, implicit, n2, n6, clients));
    }

    @Provide
    Arbitrary<Group> groups() {
        Arbitrary<Duration> times =
                Arbitraries.longs().between(1, Limits.TIMER.toMillis()).map(Duration::ofMillis);
        Arbitrary<Integer> numbers = Arbitraries.integers().between(0, 255);
        Arbitrary<List<Boolean>> flags = Arbitraries.of(true, false).list().ofSize(5);
        Arbitrary<CallPolicy> policies = Combinators.combine(
                        limits(), numbers, numbers, times, times.optional(), times.optional(), flags)
                .as((max, start, affiliated, tng1, tng3, t4, is) -> new CallPolicy(
                        max, start, affiliated, tng1, is.get(0), tng3, t4, is.get(1), is.get(2), is.get(3)))
                .filter(policy -> policy.maxParticipants().orElse(Integer.MAX_VALUE) > policy.minimumToStart());
        Arbitrary<Member> members = Combinators.combine(numbers, flags)
                .as((priority, is) ->
                        new Member(Samples.ALICE, priority, is.get(0), is.get(1), is.get(2), is.get(3), is.get(4)));
        return Combinators.combine(
                        names(),
                        Arbitraries.of(GroupType.class),
                        Arbitraries.subsetOf(GroupPermission.values()),
                        members,
                        flags,
                        policies)
                .as((name, type, allow, member, is, policy) -> new Group(
                        Samples.FIRE, name, type, allow, Map.of(member.id(), member), is.get(0), is.get(1), policy));
    }

    private static Arbitrary<String> names() {
        return Arbitraries.strings()
                .withCharRange(' ', '~')
                .withChars("éЖ消")
                .ofMaxLength(Limits.NAME_LENGTH)
                .map(String::strip);
    }

    private static Arbitrary<OptionalInt> limits() {
        return Arbitraries.integers()
                .between(0, Limits.COUNT)
                .map(n -> n == 0 ? OptionalInt.empty() : OptionalInt.of(n));
    }
}
