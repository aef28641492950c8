package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.mcptt.protocol.Identity;

/** Provisioning files of many users, each in one crew of 50 and one district of 1,000. */
record LargeFiles(int users) {
    private static final int CREW = 50;
    private static final int DISTRICT = 1_000;
    private static final String USER = """
            {"id": "%s", "name": "%s", "organisation": "%s", "allow": ["private-call", "emergency-group-call"]}""";
    private static final String USER_AS_YAML = """
              - id: %s
                name: %s
                organisation: %s
                allow: [private-call, emergency-group-call]
            """;
    private static final String PROFILE = """
            <mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy">
              <Common>
                <MCPTTUserID><uri-entry>%s</uri-entry><display-name>%s</display-name></MCPTTUserID>
                <MissionCriticalOrganization>%s</MissionCriticalOrganization>
              </Common>
              <cp:ruleset><cp:rule id="a"><cp:actions>
                <allow-private-call>true</allow-private-call><allow-emergency-group-call>true</allow-emergency-group-call>
              </cp:actions></cp:rule></cp:ruleset>
            </mcptt-user-profile>""";

    private record Team(Identity id, int from, int to) {
        String members(String format, String separator) {
            return IntStream.range(from, to)
                    .mapToObj(user -> String.format(format, userId(user)))
                    .collect(Collectors.joining(separator));
        }
    }

    static Identity userId(int user) {
        return Names.id("radio-" + user);
    }

    byte[] as(String format) throws IOException {
        return switch (format) {
            case "csv" -> csv().getBytes(UTF_8);
            case "json" -> json().getBytes(UTF_8);
            case "yaml" -> yaml().getBytes(UTF_8);
            case "zip" -> zip();
            default -> throw new IllegalArgumentException("the format is csv, json, yaml or zip, not " + format);
        };
    }

    private static String user(String format, int user) {
        return String.format(format, userId(user), "Radio " + user, "Station " + user / CREW);
    }

    private Stream<String> eachUser(String format) {
        return IntStream.range(0, users).mapToObj(user -> user(format, user));
    }

    private Stream<Team> teams() {
        return IntStream.of(CREW, DISTRICT)
                .boxed()
                .flatMap(size -> IntStream.iterate(0, from -> from < users, from -> from + size)
                        .mapToObj(from -> new Team(team(size, from), from, Math.min(users, from + size))));
    }

    private static Identity team(int size, int user) {
        return Names.id((size == CREW ? "crew-" : "district-") + user / size);
    }

    private String csv() {
        return IntStream.range(0, users)
                .mapToObj(user -> user("%s,%s,%s,", user) + team(CREW, user) + " " + team(DISTRICT, user))
                .collect(Collectors.joining("\r\n", "id,name,organisation,groups\r\n", "\r\n"));
    }

    private String json() {
        return eachUser(USER).collect(Collectors.joining(",\n", "{\"users\": [\n", "],\n"))
                + teams().map(team -> "{\"id\": \"" + team.id() + "\", \"type\": \"chat\", \"members\": ["
                                + team.members("{\"id\": \"%s\", \"priority\": 5}", ", ") + "]}")
                        .collect(Collectors.joining(",\n", "\"groups\": [\n", "]}"));
    }

    private String yaml() {
        return eachUser(USER_AS_YAML).collect(Collectors.joining("", "users:\n", "groups:\n"))
                + teams().map(team -> "  - id: " + team.id() + "\n    type: chat\n    members:\n"
                                + team.members("      - {id: \"%s\", priority: 5}\n", ""))
                        .collect(Collectors.joining());
    }

    private byte[] zip() throws IOException {
        Stream<String> groups = teams().map(team -> "<group><list-service uri=\"" + team.id() + "\"><list>\n"
                + team.members("<entry uri=\"%s\"><user-priority>5</user-priority></entry>", "\n")
                + "</list></list-service></group>");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            int number = 0;
            for (String document : Stream.concat(eachUser(PROFILE), groups).toList()) {
                zip.putNextEntry(new ZipEntry(number++ + ".xml"));
                zip.write(document.getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }
}
