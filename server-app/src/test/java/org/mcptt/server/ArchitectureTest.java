package org.mcptt.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the arrows between the modules, which Maven alone would not: its dependencies are transitive. */
class ArchitectureTest {
    private static final Map<String, String> MAY_USE = new TreeMap<>();

    static {
        MAY_USE.put("protocol", "");
        MAY_USE.put("settings", "protocol");
        MAY_USE.put("domain", "protocol");
        MAY_USE.put("security", "protocol");
        MAY_USE.put("sip", "protocol domain");
        MAY_USE.put("media", "protocol domain security");
        MAY_USE.put("provisioning", "protocol domain");
        MAY_USE.put("persistence", "protocol domain");
        MAY_USE.put("participating", "protocol domain security sip media");
        MAY_USE.put("controlling", "protocol domain security sip media");
        MAY_USE.put("cluster", "protocol domain participating controlling");
        MAY_USE.put(
                "server",
                "protocol settings domain security sip media provisioning persistence participating controlling cluster");
        MAY_USE.put("lab", "protocol security");
    }

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("/org/mcptt/testing/"))
            .importPackages("org.mcptt");

    static Set<String> modules() {
        return MAY_USE.keySet();
    }

    @Test
    void everyModuleHasItsArrowsStated() {
        assertThat(CLASSES.stream()
                        .map(type -> type.getPackageName().split("\\.", -1)[2])
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(modules());
    }

    @ParameterizedTest
    @MethodSource("modules")
    void aModuleUsesOnlyWhatItMay(String module) {
        List<String> allowed = List.of((module + " " + MAY_USE.get(module)).split(" "));
        noClasses()
                .that()
                .resideInAPackage(packagesOf(module))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(modules().stream()
                        .filter(other -> !allowed.contains(other))
                        .map(ArchitectureTest::packagesOf)
                        .toArray(String[]::new))
                .check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "server, jakarta.enterprise.. jakarta.inject.. jakarta.ws.rs..",
        "persistence, org.hibernate.. jakarta.persistence.. java.sql..",
        "cluster, org.infinispan.. org.jgroups..",
        "sip, org.mobicents.. gov.nist.. javax.sip.."
    })
    void aFrameworkStaysInItsModule(String module, String packages) {
        noClasses()
                .that()
                .resideOutsideOfPackage(packagesOf(module))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages.split(" "))
                .check(CLASSES);
    }

    private static String packagesOf(String module) {
        return "org.mcptt." + module + "..";
    }
}
