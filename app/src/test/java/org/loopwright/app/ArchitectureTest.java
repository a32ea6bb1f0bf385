package org.loopwright.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Job;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.loopwright.app");

  @Test
  void solversRunOnlyOnTheServicesThreads() {
    noClasses()
        .should()
        .callMethod(Solver.class, "solve", Task.class, Budget.class, Solver.Listener.class)
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage("..synthesis.fullorder", "..synthesis.nonsmooth")
        .check(CLASSES);
  }

  @Test
  void theWindowNeverWaitsForAJob() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..app.cli")
        .should()
        .callMethod(Job.class, "await")
        .orShould()
        .callMethod(DesignService.class, "run", Request.class)
        .check(CLASSES);
  }

  @Test
  void commandsNeedNoDisplay() {
    noClasses()
        .that()
        .resideInAPackage("..app.cli")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("javafx..", "org.loopwright.plots..")
        .check(CLASSES);
  }

  @Test
  void viewModelsHoldNoControls() {
    noClasses()
        .that()
        .resideInAPackage("..app.state")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("javafx.scene..", "javafx.stage..")
        .check(CLASSES);
  }

  @Test
  void packagesFormNoCycles() {
    slices().matching("org.loopwright.app.(*)..").should().beFreeOfCycles().check(CLASSES);
  }
}
