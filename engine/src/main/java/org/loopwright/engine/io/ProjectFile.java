package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.io.table.Table;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Implementation;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;

/**
 * Problem files and projects. A project is a problem file with more keys, so each reader takes
 * both. Every method throws {@link InputException} for a file that it cannot read or write.
 */
public final class ProjectFile {
  /** The newest format that this release reads, and the one that it writes. */
  public static final int FORMAT_VERSION = 2;

  /** Ends the name of a saved project. Its text is JSON, and ".json" serves as well. */
  public static final String EXTENSION = ".loopwright";

  private ProjectFile() {}

  /** Whether a file's name says that it holds a project or a problem. */
  public static boolean isNamedAsOne(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.endsWith(EXTENSION) || name.endsWith(".json");
  }

  /**
   * A file's project, and whether the file held only a model, so that the weights are suggested
   * ones.
   */
  private record Opened(Project project, boolean bare) {}

  /** Reads a project, a problem, a MAT-file or a table. A bare model gets suggested weights. */
  public static Project read(Path file) {
    return read(file, ImportChoices.NONE);
  }

  public static Project read(Path file, ImportChoices choices) {
    return opened(file, choices).project;
  }

  private static Opened opened(Path file, ImportChoices choices) {
    PlantFile found = PlantFile.open(file);
    if (found instanceof PlantFile.Json json) {
      JsonInput in = open(json.text());
      return new Opened(project(in), !ProblemJson.isGeneralized(in) && !in.has("weights"));
    }
    Content content = content(found, choices);
    return new Opened(
        PlantFile.imported(content, choices, file), !(content instanceof Content.Generalized));
  }

  private static Content content(PlantFile found, ImportChoices choices) {
    if (found instanceof PlantFile.Variables variables) {
      return variables.chosen(choices.variable());
    }
    Table table = Table.parse(((PlantFile.Text) found).text(), choices.decimal());
    return new Content.Measured(
        "",
        table.response(
            choices.columns().isEmpty() ? table.detected() : choices.columns(), choices.outputs()));
  }

  /** Reads a problem, and refuses a bare model. */
  public static Problem readProblem(Path file) {
    return readTask(file, UnaryOperator.identity()).problem();
  }

  /** Reads a project and changes its goals. A bare model is refused if they need weights. */
  public static Project readTask(Path file, UnaryOperator<List<Goal>> changeGoals) {
    return readTask(file, ImportChoices.NONE, changeGoals);
  }

  public static Project readTask(
      Path file, ImportChoices choices, UnaryOperator<List<Goal>> changeGoals) {
    Opened opened = opened(file, choices);
    Project.Settings settings = opened.project.settings();
    Project project =
        opened.project.withSettings(settings.withGoals(changeGoals.apply(settings.goals())));
    if (opened.bare && project.settings().goals().stream().anyMatch(Goal::usesWeights)) {
      throw new InputException(
          "weights",
          "the file holds only a model; a design needs \"plant\" and \"weights\", or a generalized"
              + " plant. The command \"import\" adds weights");
    }
    return project;
  }

  /** Reads a model, the plant of a weighted problem, or the whole of a generalized plant. */
  public static Model readModel(Path file) {
    return readModel(file, ImportChoices.NONE);
  }

  public static Model readModel(Path file, ImportChoices choices) {
    PlantFile found = PlantFile.open(file);
    if (found instanceof PlantFile.Json json) {
      JsonInput in = open(json.text());
      return ProblemJson.isGeneralized(in)
          ? Model.of(ProblemJson.generalizedPlant(in).system())
          : plant(in);
    }
    Content content = content(found, choices);
    return content instanceof Content.Generalized generalized
        ? Model.of(generalized.plant().system())
        : content instanceof Content.Measured measured
            ? choices.fit(measured.response()).model()
            : ((Content.Linear) content).model().requireProper("the plant");
  }

  /** Reads the text of a project or a problem. */
  public static Project parse(String text) {
    return project(open(text));
  }

  private static Project project(JsonInput in) {
    Problem problem;
    Optional<WeightRecipe> recipe = Optional.empty();
    if (ProblemJson.isGeneralized(in) || in.has("weights")) {
      problem = problem(in);
      if (problem instanceof WeightedProblem weighted) {
        recipe =
            in.find("recipe")
                .map(value -> ProblemJson.recipe(value, weighted.weights().scheme()))
                .filter(found -> found.made(weighted));
      }
    } else {
      Model plant = plant(in);
      recipe = Optional.of(WeightRecipe.suggestedFor(plant));
      problem = new WeightedProblem(plant, recipe.get().weightsFor(plant), otherPlants(in));
    }
    Project.Settings suggested = Project.Settings.suggestedFor(problem);
    return new Project(
        in.text("name", ""),
        in.text("source", ""),
        problem,
        recipe,
        in.find("settings").map(value -> settings(value, suggested)).orElse(suggested),
        designs(in),
        in.find("implementation").map(ProjectFile::implementation));
  }

  /**
   * The designs, which are out of date if the file's problem has been edited since it was saved.
   */
  private static List<Project.Entry> designs(JsonInput in) {
    boolean edited =
        in.find(ProblemDigest.KEY)
            .filter(saved -> !saved.text().equals(ProblemDigest.of(in.node())))
            .isPresent();
    return in.items("designs").stream()
        .map(DesignJson::readEntry)
        .map(entry -> edited ? entry.withOutdated(entry.shape().isEmpty()) : entry)
        .toList();
  }

  private static JsonInput open(String text) {
    JsonInput in = JsonInput.parse(text);
    long version = in.whole("formatVersion", 1, 1, Integer.MAX_VALUE);
    if (version > FORMAT_VERSION) {
      throw in.get("formatVersion")
          .fault(
              "the file has format version "
                  + version
                  + ", and this release reads up to "
                  + FORMAT_VERSION
                  + ": use a newer Loopwright");
    }
    return in;
  }

  private static Model plant(JsonInput in) {
    JsonInput place = in.find("plant").orElse(in);
    Model plant = ModelJson.read(place);
    return place.placing(() -> plant.requireProper("the plant"));
  }

  private static List<Model> otherPlants(JsonInput in) {
    return in.items("otherPlants").stream().map(ModelJson::read).toList();
  }

  private static Problem problem(JsonInput in) {
    if (ProblemJson.isGeneralized(in)) {
      GeneralizedPlant plant = ProblemJson.generalizedPlant(in);
      return new GeneralizedProblem(
          plant,
          in.items("otherPlants").stream().map(ProblemJson::generalizedPlant).toList(),
          in.find("uncertainty").map(given -> UncertaintyJson.read(given, plant)));
    }
    Model plant = plant(in);
    JsonInput weights = in.get("weights");
    if (in.has("recipe") && weights.keys().equals(List.of("scheme"))) {
      WeightRecipe recipe =
          ProblemJson.recipe(in.get("recipe"), weights.get("scheme").choice(Scheme.class));
      return new WeightedProblem(
          plant, in.get("recipe").placing(() -> recipe.weightsFor(plant)), otherPlants(in));
    }
    return new WeightedProblem(plant, ProblemJson.weights(weights), otherPlants(in));
  }

  private static Project.Settings settings(JsonInput in, Project.Settings fallback) {
    in.allowOnly("order", "method", "seed", "timeLimit", "goals", "structure");
    double timeLimit = in.number("timeLimit", fallback.timeLimit());
    if (timeLimit <= 0) {
      throw in.get("timeLimit").fault("it must be positive");
    }
    return new Project.Settings(
        (int) in.whole("order", fallback.order(), 0, Project.Settings.MOST_ORDER),
        in.text("method", ""),
        in.has("goals") ? goals(in.get("goals")) : fallback.goals(),
        in.find("structure").map(TuningJson::structure).orElse(Structure.FREE),
        in.whole("seed", 0, Long.MIN_VALUE, Long.MAX_VALUE),
        timeLimit);
  }

  private static Implementation implementation(JsonInput in) {
    in.allowOnly("Ts", "method", "prewarp", "delay", "limit");
    double sampleTime = in.get("Ts").number();
    Sampling.Method method =
        in.find("method")
            .map(given -> given.choice(Sampling.Method.class))
            .orElse(Sampling.Method.TUSTIN);
    double[] numbers = {
      in.number("prewarp", 0), in.number("delay", 0), in.number("limit", Double.POSITIVE_INFINITY)
    };
    return in.placing(
        () -> new Implementation(sampleTime, method, numbers[0], numbers[1], numbers[2]));
  }

  private static List<Goal> goals(JsonInput in) {
    if (in.items().isEmpty()) {
      throw in.fault("there must be at least one");
    }
    in.items()
        .forEach(
            goal ->
                goal.allowOnly(
                    "kind", "map", "outputs", "inputs", "from", "to", "limit", "weight",
                    "epsilon"));
    return in.items().stream().map(TuningJson::goal).toList();
  }

  /** Saves a project. If that fails, a file that was there stays whole. */
  public static void write(Project project, Path file) {
    String text = format(project);
    // What could not be opened again must not take the place of what can.
    JsonInput.parse(text);
    TextFiles.write(file, text);
  }

  /** Saves a model alone. */
  public static void write(Model model, Path file) {
    TextFiles.write(file, JsonOutput.pretty(ModelJson.write(model), "") + "\n");
  }

  /** The text of a project's file. */
  public static String format(Project project) {
    ObjectNode out =
        JsonOutput.object()
            .put("formatVersion", FORMAT_VERSION)
            .put("name", project.name())
            .put("source", project.source());
    ProblemJson.write(project.problem(), out);
    project.recipe().ifPresent(recipe -> out.set("recipe", ProblemJson.write(recipe)));
    Project.Settings settings = project.settings();
    ObjectNode written =
        out.putObject("settings")
            .put("order", settings.order())
            .put("method", settings.method())
            .put("seed", settings.seed());
    written.set("timeLimit", JsonOutput.number(settings.timeLimit()));
    written.set("goals", JsonOutput.list(settings.goals(), TuningJson::write));
    written.set("structure", TuningJson.write(settings.structure()));
    project
        .implementation()
        .ifPresent(
            chosen ->
                out.putObject("implementation")
                    .put("Ts", chosen.sampleTime())
                    .put("method", JsonOutput.key(chosen.method()))
                    .put("prewarp", chosen.prewarp())
                    .put("delay", chosen.delay())
                    .set("limit", JsonOutput.number(chosen.limit())));
    if (!project.designs().isEmpty()) {
      out.put(ProblemDigest.KEY, ProblemDigest.of(out));
    }
    out.set("designs", JsonOutput.list(project.designs(), DesignJson::writeEntry));
    return JsonOutput.pretty(out, "") + "\n";
  }
}
