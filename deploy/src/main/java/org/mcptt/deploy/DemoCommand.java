package org.mcptt.deploy;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.mcptt.lab.demo.Demo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = {
            "Start a server with sample data on loopback, and have simulated radios call through it.",
            "It stays up until Ctrl-C."
        })
final class DemoCommand implements Callable<Integer> {
    @Option(names = "--once", description = "Stop after the calls, and exit 0 if every one worked.")
    boolean once;

    @Option(names = "--pcap", paramLabel = "FILE", description = "Write the packets to a capture file.")
    @Nullable
    Path pcap;

    @Override
    public Integer call() {
        return Demo.run(Main.home().resolve("bin/mcptt"), once, pcap, System.out);
    }
}
