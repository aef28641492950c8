package org.mcptt.deploy.trim;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Unpacks the listed WildFly modules and all that they require, and removes any other that an earlier build left. */
public final class Trimmer {
    private static final String MODULES = "modules/system/layers/base/";
    private static final Set<String> LOOSE_FILES = Set.of("jboss-modules.jar", "LICENSE.txt", "bin/product.conf");

    private final ZipFile archive;
    /** The archive's files, by their path below its one top folder. */
    private final NavigableMap<String, ZipEntry> files = new TreeMap<>();

    private Trimmer(ZipFile archive) {
        this.archive = archive;
        archive.stream()
                .filter(entry -> !entry.isDirectory())
                .forEach(entry ->
                        files.put(entry.getName().substring(entry.getName().indexOf('/') + 1), entry));
    }

    /** Takes the archive, the list of modules and the folder to fill. */
    public static void main(String[] args) throws IOException, XMLStreamException {
        List<String> roots = Files.readAllLines(Path.of(args[1])).stream()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .toList();
        try (ZipFile archive = new ZipFile(args[0])) {
            Trimmer trimmer = new Trimmer(archive);
            trimmer.unpack(trimmer.needed(roots), Path.of(args[2]));
        }
    }

    private Map<String, ZipEntry> needed(List<String> roots) throws IOException, XMLStreamException {
        for (String root : roots) {
            if (!files.containsKey(folder(root) + "module.xml")) {
                throw new IOException("WildFly has no module " + root);
            }
        }
        Map<String, ZipEntry> needed = new TreeMap<>(files);
        needed.keySet().retainAll(LOOSE_FILES);
        Deque<String> waiting = new ArrayDeque<>(roots);
        while (!waiting.isEmpty()) {
            String folder = folder(waiting.remove());
            // The JDK's modules have no descriptor here.
            ZipEntry descriptor = files.get(folder + "module.xml");
            if (descriptor != null && !needed.containsKey(folder + "module.xml")) {
                needed.putAll(files.subMap(folder, folder + Character.MAX_VALUE));
                waiting.addAll(required(descriptor));
            }
        }
        return needed;
    }

    private static String folder(String module) {
        String[] nameAndSlot = module.split(":", 2);
        return MODULES + nameAndSlot[0].replace('.', '/') + "/" + (nameAndSlot.length == 2 ? nameAndSlot[1] : "main")
                + "/";
    }

    private List<String> required(ZipEntry descriptor) throws IOException, XMLStreamException {
        List<String> names = new ArrayList<>();
        try (InputStream in = archive.getInputStream(descriptor)) {
            XMLStreamReader xml = XMLInputFactory.newDefaultFactory().createXMLStreamReader(in);
            while (xml.hasNext()) {
                if (xml.next() != XMLStreamConstants.START_ELEMENT) {
                    continue;
                }
                if (xml.getLocalName().equals("module-alias")) {
                    names.add(xml.getAttributeValue(null, "target-name"));
                } else if (xml.getLocalName().equals("module")
                        && !"true".equals(xml.getAttributeValue(null, "optional"))) {
                    names.add(xml.getAttributeValue(null, "name"));
                }
            }
        }
        return names;
    }

    private void unpack(Map<String, ZipEntry> needed, Path target) throws IOException {
        Files.createDirectories(target);
        try (Stream<Path> present = Files.walk(target)) {
            for (Path file : present.filter(Files::isRegularFile).toList()) {
                ZipEntry entry = needed.get(target.relativize(file).toString().replace(File.separatorChar, '/'));
                if (entry == null
                        || entry.getSize() != Files.size(file)
                        || !entry.getLastModifiedTime().equals(Files.getLastModifiedTime(file))) {
                    Files.delete(file);
                }
            }
        }
        for (Map.Entry<String, ZipEntry> entry : needed.entrySet()) {
            Path file = target.resolve(entry.getKey());
            if (!Files.exists(file)) {
                Files.createDirectories(file.getParent());
                try (InputStream in = archive.getInputStream(entry.getValue())) {
                    Files.copy(in, file);
                }
                Files.setLastModifiedTime(file, entry.getValue().getLastModifiedTime());
            }
        }
    }
}
