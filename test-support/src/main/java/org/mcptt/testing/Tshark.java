package org.mcptt.testing;

import static org.junit.jupiter.api.Assertions.fail;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Has Wireshark read a capture, with none of the settings of whoever runs the tests. */
public final class Tshark {
    private Tshark() {}

    /** For each packet, those of these fields that it has, between spaces. A malformed packet fails the test. */
    public static List<String> read(Path capture, String... fields) {
        List<String> command = new ArrayList<>(List.of(
                Programs.require("tshark").toString(),
                "-n",
                "-r",
                capture.toString(),
                "-T",
                "fields",
                "-e",
                "frame.number",
                "-e",
                "_ws.malformed"));
        Stream.of(fields).forEach(field -> command.addAll(List.of("-e", field)));
        ProcessBuilder process = new ProcessBuilder(command);
        process.environment().put("WIRESHARK_CONFIG_DIR", capture + ".settings");
        List<String> packets = new ArrayList<>();
        for (String line : Programs.run(process)
                .lines()
                .filter(text -> text.matches("\\d+\t.*"))
                .toList()) {
            String[] columns = line.split("\t", 3);
            if (!columns[1].isEmpty()) {
                fail("tshark finds a packet malformed: " + line);
            }
            packets.add(columns[2].strip().replaceAll("\t+", " "));
        }
        return packets;
    }
}
