package org.loopwright.app.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.loopwright.app.examples.Examples;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.linalg.NativeLibraryException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The command line. Without a command it opens the workbench. */
@Command(
    name = "loopwright",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    version = "Loopwright 0.1.0",
    description =
        "A workbench for H-infinity control design. Without a command it opens its window.")
public final class Commands extends Subcommand {
  private static final List<Class<? extends Subcommand>> ALL =
      List.of(
          AnalyzeCommand.class,
          DesignCommand.class,
          CompareCommand.class,
          RaceCommand.class,
          RobustCommand.class,
          CertifyCommand.class,
          ReduceCommand.class,
          SampleCommand.class,
          ImportCommand.class,
          ExportCommand.class,
          SdpCommand.class);

  /** Opens the window, and returns when it has been closed. */
  @FunctionalInterface
  public interface Window {
    /** Returns false at once if there is no display. */
    boolean open(Optional<Path> file);
  }

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      scope = CommandLine.ScopeType.LOCAL,
      description = "A model, a problem file or a project to open.")
  @Nullable String file;

  private final Window window;

  private Commands(Window window) {
    this.window = window;
  }

  /** Runs a command line, and returns its exit status. */
  public static int run(List<String> arguments, Window window, PrintWriter out, PrintWriter err) {
    CommandLine line = new CommandLine(new Commands(window));
    // Only a CommandLine of its own applies a command's model transformer.
    commandsFor(arguments).forEach(type -> line.addSubcommand(new CommandLine(type)));
    return line.setOut(out)
        .setErr(err)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (fault, unused) -> {
              err.println(fault.getMessage());
              err.println(
                  "Try '" + fault.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
              return Console.BAD_INPUT;
            })
        .setExecutionExceptionHandler(
            (fault, command, parsed) -> {
              if (!(fault instanceof NativeLibraryException)) {
                throw fault;
              }
              err.println(fault.getMessage());
              return Console.NO_DESIGN;
            })
        .execute(arguments.toArray(String[]::new));
  }

  /** Picocli is slow to read a command's options, so it is given only those that can matter. */
  private static List<Class<? extends Subcommand>> commandsFor(List<String> arguments) {
    if (arguments.isEmpty()) {
      return List.of();
    }
    List<Class<? extends Subcommand>> named =
        ALL.stream()
            .filter(type -> type.getAnnotation(Command.class).name().equals(arguments.get(0)))
            .toList();
    return named.isEmpty() ? ALL : named;
  }

  @Override
  public Integer call() {
    if (file == null) {
      return window.open(Optional.empty()) ? Console.SUCCESS : printComparison(Examples.first());
    }
    return console()
        .guarded(
            file,
            path -> {
              if (!Files.exists(path)) {
                throw new InputException("", "there is no such file or command");
              }
              return window.open(Optional.of(path))
                  ? Console.SUCCESS
                  : printComparison(ProjectFile.read(path));
            },
            message -> {});
  }

  private int printComparison(Project project) {
    console()
        .err()
        .println(
            "There is no display, so the window cannot open. Here is the comparison that it would"
                + " show.");
    Project.Settings settings = project.settings();
    try (DesignService service = new DesignService()) {
      console().out().println(project.name());
      Outcome outcome =
          service.run(
              Request.comparison(project.problem(), settings.order(), settings.order())
                  .with(settings));
      CompareCommand.printTable(
          new IgnoredSettings(project, "", "")
              .noteIn(outcome, console().warningsOf(project.name())),
          console().out());
    }
    return Console.SUCCESS;
  }
}
