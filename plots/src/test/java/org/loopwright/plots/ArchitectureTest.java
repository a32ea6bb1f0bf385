package org.loopwright.plots;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.loopwright.plots");

  @Test
  void chartsKnowNoSolver() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..engine.service..", "..engine.synthesis.*..")
        .check(CLASSES);
  }

  @Test
  void theCanvasKnowsNoControlTheory() {
    noClasses()
        .that()
        .resideInAPackage("..plots.canvas")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.loopwright.plots", "..engine.model", "..engine.analysis", "..engine.problem")
        .check(CLASSES);
  }
}
