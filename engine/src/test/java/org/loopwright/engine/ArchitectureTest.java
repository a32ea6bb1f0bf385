package org.loopwright.engine;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "org.loopwright.engine.";
  private static final List<String> LAYERS =
      List.of("linalg", "sdp", "model", "analysis", "problem", "synthesis", "io", "service");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.loopwright.engine");

  @Test
  void eachLayerUsesOnlyEarlierOnes() {
    String[] packages = LAYERS.stream().map(layer -> ROOT + layer + "..").toArray(String[]::new);
    for (int i = 1; i < packages.length; i++) {
      noClasses()
          .that()
          .resideInAnyPackage(Arrays.copyOf(packages, i))
          .should()
          .dependOnClassesThat()
          .resideInAPackage(packages[i])
          .check(CLASSES);
    }
    noClasses().should().resideOutsideOfPackages(packages).check(CLASSES);
  }

  @Test
  void onlyLinalgCallsLapack() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + "linalg")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.bytedeco..")
        .check(CLASSES);
  }

  @Test
  void nothingSearchesTheLoadedLibrariesWhichCanDeadlock() {
    noClasses()
        .should()
        .callMethodWhere(target(nameMatching("blas_set_num_threads|blas_get_vendor|addressof")))
        .check(CLASSES);
  }

  @Test
  void theEngineHasNoUserInterface() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("javafx..", "java.awt..", "javax.swing..")
        .check(CLASSES);
  }

  @Test
  void packagesFormNoCycles() {
    slices().matching(ROOT + "(**)").should().beFreeOfCycles().check(CLASSES);
  }
}
