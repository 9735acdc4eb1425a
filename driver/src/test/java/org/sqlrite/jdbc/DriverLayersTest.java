package org.sqlrite.jdbc;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DriverLayersTest {
    private static final String ROOT = "org.sqlrite.jdbc";
    /** From the top down. */
    private static final List<String> LAYERS = Stream.of(
                    ".adapter",
                    "",
                    ".internal.connection",
                    ".internal.metadata",
                    ".internal.statement",
                    ".internal.result",
                    ".internal.convert",
                    ".internal")
            .map(layer -> ROOT + layer)
            .toList();

    private static final JavaClasses DRIVER = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    @Test
    void packagesDependDownwardOnly() {
        classes().should().resideInAnyPackage(LAYERS.toArray(String[]::new)).check(DRIVER);
        for (int i = 1; i < LAYERS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAPackage(LAYERS.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(LAYERS.subList(0, i).toArray(String[]::new))
                    .check(DRIVER);
        }
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("org.sqlrite.(**)").should().beFreeOfCycles().check(DRIVER);
    }

    @Test
    void thePublicPackageHoldsOnlyItsThreeClasses() {
        assertEquals(
                List.of("SqlriteConnection", "SqlriteDataSource", "SqlriteDriver"),
                DRIVER.stream()
                        .filter(type -> type.getPackageName().equals(ROOT))
                        .filter(type ->
                                type.isTopLevelClass() || type.getModifiers().contains(JavaModifier.PUBLIC))
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info"))
                        .sorted()
                        .toList());
    }

    /** They also come in a jar of their own, which sees nothing but what the driver's module exports. */
    @Test
    void theAdaptersUseNothingInternalButTheKeywords() {
        noClasses()
                .that()
                .resideInAPackage(ROOT + ".adapter")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("org\\.sqlrite\\.(jdbc\\.internal|engine(?!\\.sql\\.Identifiers$))\\..*")
                .check(DRIVER);
    }
}
