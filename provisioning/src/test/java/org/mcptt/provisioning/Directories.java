package org.mcptt.provisioning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.domain.directory.CallPolicy;
import org.mcptt.domain.directory.DedicatedGroups;
import org.mcptt.domain.directory.Directory;
import org.mcptt.domain.directory.FunctionalAlias;
import org.mcptt.domain.directory.Group;
import org.mcptt.domain.directory.GroupPermission;
import org.mcptt.domain.directory.GroupType;
import org.mcptt.domain.directory.Member;
import org.mcptt.domain.directory.Partner;
import org.mcptt.domain.directory.PrivateCallRules;
import org.mcptt.domain.directory.User;
import org.mcptt.domain.directory.UserPermission;
import org.mcptt.protocol.Identity;

/** Makes directories in which every key is sometimes set, with names and IDs that each format has to quote. */
final class Directories {
    static final List<String> HOSTILE = List.of(
            "=1+1",
            "+1",
            "-1",
            "@SUM(A1)",
            "'=1+1",
            "''-",
            "'tis",
            "a;=1+1;",
            "; \"@x",
            "\uff1d1",
            "\"",
            "a\"\"b",
            "a, b",
            "<img src=x onerror=alert(1)>",
            "]]>",
            "&amp;",
            "<!DOCTYPE a>",
            "null",
            "~",
            "no",
            "007",
            "1e3",
            "*a",
            "!!x",
            "a: b",
            "#2 Pump",
            "- a",
            "{a}",
            "\\n",
            "a  b",
            "id",
            "\ud83d\ude92 \ud840\udc0b",
            "Zo\u00eb",
            "\u6d88\u9632",
            "");
    private static final List<String> USER_PARTS =
            List.of("a", "A", "o'b&c", "d;=1", "e%2Ff", "\u00e9", "../g", "+1,2");

    private final Random random;
    private final List<Identity> users = new ArrayList<>();
    private final List<Identity> groups =
            Stream.of("sip:g@b", "sip:G@b", "sip:=1@b:5070").map(Identity::of).toList();
    private final List<Identity> aliases =
            Stream.of("sip:chief@b", "sip:driver@b").map(Identity::of).toList();

    private Directories(long seed) {
        random = new Random(seed);
        USER_PARTS.forEach(user -> users.add(Identity.of("sip:" + user + "@b")));
        users.add(Identity.of("tel:+15550100"));
    }

    static Directory of(long seed) {
        Directories maker = new Directories(seed);
        Directory directory = new Directory();
        maker.users.forEach(id -> directory.put(maker.user(id)));
        maker.groups.forEach(id -> directory.put(maker.group(id)));
        maker.aliases.forEach(id -> directory.put(maker.alias(id)));
        return directory;
    }

    private User user(Identity id) {
        List<UserPermission> permissions = List.of(UserPermission.values());
        return new User(
                id,
                name(),
                name(),
                random.nextInt(5) == 0 ? Set.copyOf(permissions) : set(permissions),
                set(List.of(GroupType.values())),
                some(groups),
                limit(),
                limit(),
                limit(),
                new DedicatedGroups(one(groups), one(groups), one(groups)),
                new PrivateCallRules(
                        set(users),
                        set(users),
                        limit(),
                        one(users),
                        set(Stream.concat(users.stream(), aliases.stream()).toList()),
                        set(users)),
                server());
    }

    private Group group(Identity id) {
        int floor = random.nextInt(4);
        CallPolicy policy = new CallPolicy(
                limit(),
                random.nextInt(3),
                random.nextInt(3),
                time(),
                flag(),
                one(List.of(time())),
                one(List.of(time())),
                flag(),
                flag(),
                floor == 1,
                floor == 2,
                floor == 3 ? 2 + random.nextInt(15) : 1);
        List<Member> members = some(users).stream()
                .map(user -> new Member(user, random.nextInt(256), flag(), flag(), flag(), flag(), flag(), flag()))
                .toList();
        return new Group(
                id,
                name(),
                flag() ? GroupType.CHAT : GroupType.PREARRANGED,
                set(List.of(GroupPermission.values())),
                Group.byId(members),
                flag(),
                flag(),
                policy,
                server());
    }

    private FunctionalAlias alias(Identity id) {
        return new FunctionalAlias(id, name(), set(users), 1 + random.nextInt(3), flag(), set(aliases), set(aliases));
    }

    private String name() {
        return String.join(
                "", some(HOSTILE).stream().limit(1 + random.nextInt(2)).toList());
    }

    private Optional<Partner> server() {
        return one(List.of(new Partner("sip:127.0.0.1:5070;transport=tcp", one(List.of(Identity.of("sip:psi@b"))))));
    }

    private Duration time() {
        return Duration.ofMillis(1 + random.nextLong(flag() ? 5_000 : Limits.TIMER.toMillis()));
    }

    private OptionalInt limit() {
        return flag() ? OptionalInt.empty() : OptionalInt.of(3 + random.nextInt(1000));
    }

    private boolean flag() {
        return random.nextBoolean();
    }

    private <T> Optional<T> one(List<T> all) {
        return some(all).stream().findFirst();
    }

    private <T> Set<T> set(List<T> all) {
        return Set.copyOf(some(all));
    }

    private <T> List<T> some(List<T> all) {
        List<T> shuffled = new ArrayList<>(all);
        Collections.shuffle(shuffled, random);
        return shuffled.subList(0, random.nextInt(all.size() + 1));
    }
}
