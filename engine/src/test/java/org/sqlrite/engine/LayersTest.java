package org.sqlrite.engine;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayersTest {
    private static final String ROOT = "org.sqlrite.engine";
    /** From the top down. */
    private static final List<String> LAYERS = Stream.of(
                    "",
                    ".admin",
                    ".txn",
                    ".database",
                    ".exec.ddl",
                    ".exec.write",
                    ".exec.operator",
                    ".exec.batch",
                    ".exec.batch.kernel",
                    ".exec.scan",
                    ".exec.access",
                    ".exec.expr",
                    ".exec",
                    ".exec.spill",
                    ".plan",
                    ".plan.optimize",
                    ".plan.rule",
                    ".plan.bind",
                    ".plan.tree",
                    ".function.builtin",
                    ".function.json",
                    ".function.time",
                    ".function",
                    ".catalog",
                    ".index.text",
                    ".index.vector",
                    ".index",
                    ".sql.parser",
                    ".sql.ast",
                    ".sql",
                    ".lock",
                    ".btree",
                    ".pager",
                    ".value",
                    ".io",
                    ".error")
            .map(layer -> ROOT + layer)
            .toList();

    private static final JavaClasses ENGINE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    @Test
    void packagesDependDownwardOnly() {
        classes().should().resideInAnyPackage(LAYERS.toArray(String[]::new)).check(ENGINE);
        for (int i = 1; i < LAYERS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAPackage(LAYERS.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(LAYERS.subList(0, i).toArray(String[]::new))
                    .check(ENGINE);
        }
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("org.sqlrite.(**)").should().beFreeOfCycles().check(ENGINE);
    }

    @Test
    void thePhasesOfPlanningShareOnlyTheirTrees() {
        slices().matching(ROOT + ".plan.(bind|rule|optimize)")
                .should()
                .notDependOnEachOther()
                .check(ENGINE);
    }

    @Test
    void theEngineKnowsNothingOfJdbc() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "javax.sql..")
                .check(ENGINE);
    }

    @Test
    void noJSqlParserTypeLeavesTheSqlPackage() {
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT + ".sql.parser")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("net.sf.jsqlparser..")
                .check(ENGINE);
    }
}
