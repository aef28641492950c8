package org.mcptt.deploy;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.mcptt.domain.directory.Directory;
import org.mcptt.provisioning.DeadEnds;
import org.mcptt.provisioning.Provisioning;
import org.mcptt.provisioning.ProvisioningJson;
import org.mcptt.provisioning.ProvisioningReader;
import org.mcptt.provisioning.ReadingListener;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description = {
            "Read provisioning files and print them as one JSON document.",
            "At a fault, name its file, line and cause, and exit 1."
        })
final class CheckCommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "YAML, JSON, users as CSV, XML group documents and user profiles, or a ZIP of these.")
    List<Path> files = new ArrayList<>();

    @Override
    public Integer call() {
        CommandLine command = Objects.requireNonNull(spec).commandLine();
        Directory directory = new Directory();
        List<String> warnings = new ArrayList<>();
        Provisioning read = ProvisioningReader.read(files, directory, new ReadingListener() {
            @Override
            public void warning(String line) {
                warnings.add(line);
            }
        });
        PrintWriter out = command.getOut();
        out.println(ProvisioningJson.write(read));
        read.users().forEach(directory::put);
        read.groups().forEach(directory::put);
        warnings.addAll(DeadEnds.in(directory));
        warnings.forEach(line -> command.getErr().println("mcptt: warning: " + line));
        return out.checkError() ? 1 : 0;
    }
}
