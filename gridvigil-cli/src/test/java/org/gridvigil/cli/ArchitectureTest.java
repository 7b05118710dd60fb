package org.gridvigil.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.File;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

/** Data goes one way, and so do dependencies. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.gridvigil");
    private static final String STUDY = "org.gridvigil.internal.study";
    private static final String[] OUTER = {
        "org.gridvigil.io..",
        "org.gridvigil.server..",
        "org.gridvigil.fleet..",
        "org.gridvigil.cli..",
        "org.gridvigil.testkit"
    };

    @Test
    void eachLayerKnowsOnlyThoseBelowIt() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("grid")
                .definedBy("org.gridvigil.grid")
                .layer("meter")
                .definedBy("org.gridvigil.meter")
                .layer("detect")
                .definedBy("org.gridvigil.detect")
                .layer("internal")
                .definedBy(resideInAPackage("org.gridvigil.internal..").and(resideOutsideOfPackage(STUDY)))
                .layer("services")
                .definedBy(
                        "org.gridvigil.monitor",
                        "org.gridvigil.simulation",
                        "org.gridvigil.inspection",
                        "org.gridvigil.evaluation",
                        "org.gridvigil.stealth",
                        STUDY)
                .layer("io")
                .definedBy("org.gridvigil.io..")
                .layer("server")
                .definedBy("org.gridvigil.server..")
                .layer("fleet")
                .definedBy("org.gridvigil.fleet..")
                .layer("cli")
                .definedBy("org.gridvigil.cli..")
                .whereLayer("grid")
                .mayNotAccessAnyLayer()
                .whereLayer("meter")
                .mayOnlyAccessLayers("grid")
                .whereLayer("detect")
                .mayOnlyAccessLayers("grid", "meter")
                .whereLayer("internal")
                .mayOnlyBeAccessedByLayers("services")
                .whereLayer("services")
                .mayOnlyBeAccessedByLayers("io", "server", "fleet", "cli")
                .whereLayer("io")
                .mayOnlyBeAccessedByLayers("server", "fleet", "cli")
                .whereLayer("fleet")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("server")
                .mayOnlyBeAccessedByLayers("cli")
                .check(CLASSES);
    }

    @Test
    void theCoreKnowsNothingOfFilesNetworksOrThreadsOfItsOwn() {
        noClasses()
                .that()
                .resideOutsideOfPackages(OUTER)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.net..", "com.fasterxml..", "picocli..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, Executors.class, File.class)
                .check(CLASSES);
    }

    @Test
    void thePublicInterfaceShowsNoInternalType() {
        DescribedPredicate<JavaClass> internal = resideInAPackage("..internal..");
        methods()
                .that()
                .arePublic()
                .and()
                .areDeclaredInClassesThat()
                .arePublic()
                .and()
                .areDeclaredInClassesThat()
                .resideOutsideOfPackage("..internal..")
                .should()
                .notHaveRawReturnType(internal)
                .andShould()
                .notHaveRawParameterTypes(DescribedPredicate.anyElementThat(internal))
                .check(CLASSES);
    }

    @Test
    void kafkaStaysInTheFleetAndTheFleetKnowsNothingOfHttp() {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.gridvigil.fleet..", "org.gridvigil.testkit")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage("org.gridvigil.fleet..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.javalin..", "java.net..")
                .check(CLASSES);
    }
}
