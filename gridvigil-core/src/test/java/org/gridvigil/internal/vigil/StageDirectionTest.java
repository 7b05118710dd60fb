package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.List;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.vigil.detection.ChangeDetector;
import org.gridvigil.internal.vigil.identify.Identifier;
import org.gridvigil.internal.vigil.report.Reporter;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.Fitter;
import org.gridvigil.internal.vigil.residual.NormalizedResiduals;
import org.gridvigil.internal.vigil.residual.ResidualModel;
import org.gridvigil.internal.vigil.screen.Screen;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.internal.vigil.track.Tracker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A stage knows only the stages before it, and the tests of the seams show that they hold. */
class StageDirectionTest {
    private static final String VIGIL = "org.gridvigil.internal.vigil";
    private static final List<String> STAGES =
            List.of("screen", "residual", "detection", "identify", "track", "recover", "report");
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(VIGIL);

    static List<String> stages() {
        return STAGES;
    }

    @ParameterizedTest
    @MethodSource("stages")
    void aStageKnowsNeitherLaterStagesNorThePipeline(String stage) {
        String[] forbidden = Stream.concat(
                        Stream.of(VIGIL),
                        STAGES.stream().skip(STAGES.indexOf(stage) + 1).map(later -> VIGIL + "." + later))
                .toArray(String[]::new);
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAPackage(VIGIL + "." + stage)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(forbidden)
                .check(CLASSES);
    }

    @Test
    void everyPackageIsAStage() {
        assertThat(CLASSES.getPackage(VIGIL).getSubpackagesInTree())
                .extracting(JavaPackage::getRelativeName)
                .containsExactlyInAnyOrderElementsOf(STAGES);
    }

    @Test
    void noStageCallsAnother() {
        for (Class<?> stage : List.of(
                Screen.class, Fitter.class, ChangeDetector.class, Identifier.class, Tracker.class, Reporter.class)) {
            ArchRuleDefinition.noClasses()
                    .that()
                    .resideOutsideOfPackages(VIGIL, stage.getPackageName())
                    .should()
                    .dependOnClassesThat()
                    .belongToAnyOf(stage)
                    .check(CLASSES);
        }
    }

    @Test
    void onlyTheResidualStageDrivesTheModelAndOnlyTrackingAnswersIt() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackages(VIGIL, VIGIL + ".residual")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(ResidualModel.class)
                .check(CLASSES);
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackages(VIGIL, VIGIL + ".residual", VIGIL + ".track")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Feedback.class)
                .check(CLASSES);
    }

    @Test
    void identificationSeesNothingLiveAndSavesNothing() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAPackage(VIGIL + ".identify")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Archive.class, FittedFrame.class, ScreenedFrame.class, NormalizedResiduals.class)
                .check(CLASSES);
    }
}
