package org.loopwright.app.state;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.ReadOnlyStringWrapper;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.service.Outcome;

/** The errors on show, each under the part of the window that caused it. */
public final class Faults {
  public static final String PLANT = "plant";
  public static final String WEIGHTS = "weights";
  public static final String CONTROLLER = "controller";

  public static final String GOALS = "goals";
  public static final String PARAMETERS = "parameters";
  public static final String HAND = "hand";
  public static final String ROBUST = "robust";
  public static final String IMPLEMENTATION = "implementation";

  /** The beginning of the parts of the plant's uncertainty. */
  public static final String UNCERTAINTY = "uncertainty";

  public static final String UNMODELLED = UNCERTAINTY + " weight";
  public static final String FRACTIONAL = UNCERTAINTY + " blocks";

  /** For what belongs to no field: files, and designs that failed. */
  public static final String GENERAL = "general";

  private final Map<String, ReadOnlyStringWrapper> messages = new HashMap<>();

  /** The parts whose input was refused, so that the problem is not what they show. */
  private final Set<String> refused = new HashSet<>();

  /** The part that holds a parameter's range. */
  public static String rangeOf(String parameter) {
    return UNCERTAINTY + " range (" + parameter + ")";
  }

  /** The message for a part, or empty. A typed weight's part is {@code weights.NAME}. */
  public ReadOnlyStringProperty of(String part) {
    return message(part).getReadOnlyProperty();
  }

  private ReadOnlyStringWrapper message(String part) {
    return messages.computeIfAbsent(part, key -> new ReadOnlyStringWrapper(""));
  }

  /** Clears every part whose name begins so. */
  public void clear(String prefix) {
    refused.removeIf(part -> part.startsWith(prefix));
    List.copyOf(messages.keySet()).stream()
        .filter(part -> part.startsWith(prefix))
        .forEach(part -> report(part, ""));
  }

  void report(String part, String text) {
    message(part).set(text);
  }

  boolean blockDesign() {
    return !refused.isEmpty();
  }

  /** Says why a stage of a job gave no design, beside the part to blame if there is one. */
  void showFailure(Outcome.Result result) {
    if (result.place().isEmpty()) {
      report(GENERAL, result.role().label() + ": " + result.message() + ".");
    } else {
      show(PLANT, result.place(), result.message());
    }
  }

  /** Runs an edit, and shows its fault, if any, under a part. Returns whether it went through. */
  public boolean attempt(String part, Runnable edit) {
    try {
      edit.run();
      clear(part);
      return true;
    } catch (InputException fault) {
      clear(part);
      show(part, fault.place(), fault.reason());
    } catch (NumericalException overflow) {
      clear(part);
      show(part, "", "the numbers are out of range: " + overflow.getMessage());
    }
    if (!part.equals(CONTROLLER)) {
      refused.add(part);
    }
    return false;
  }

  /** Like {@link #attempt}, for an edit that leaves no refused text behind to correct. */
  boolean attemptOnce(String part, Runnable edit) {
    boolean passed = attempt(part, edit);
    forgive(part);
    return passed;
  }

  /** Runs an action, and shows its fault under a file's name. Returns whether it went through. */
  boolean onFile(Path file, Runnable action) {
    try {
      clear(GENERAL);
      action.run();
      return true;
    } catch (InputException | NumericalException fault) {
      report(GENERAL, file.getFileName() + ": " + fault.getMessage());
      return false;
    }
  }

  /** Lets designs go ahead although a part shows a fault. */
  void forgive(String part) {
    refused.remove(part);
  }

  /** Shows a fault where its place says, or else under the given part. */
  void show(String fallback, String place, String reason) {
    if (place.matches("weights\\.\\w+")) {
      report(place, sentence(reason));
    } else if (place.isEmpty() || place.equals(PLANT) || place.equals(GOALS)) {
      report(place.isEmpty() ? fallback : place, sentence(reason));
    } else {
      report(fallback, sentence(place + (reason.startsWith("is ") ? " " : ": ") + reason));
    }
  }

  /** What went wrong on another thread, in a sentence. */
  static String explain(Throwable failure) {
    return failure instanceof InputException || failure instanceof NumericalException
        ? sentence(String.valueOf(failure.getMessage()))
        : failure instanceof OutOfMemoryError
            ? "There is not enough memory for this."
            : "It failed: " + failure;
  }

  /** A text with a capital and a full stop. A symbol such as γ or k keeps its case. */
  public static String sentence(String text) {
    if (text.isEmpty()) {
      return text;
    }
    char first = text.charAt(0);
    boolean word = first < 128 && !text.startsWith(":", 1);
    return (word ? Character.toUpperCase(first) : first)
        + text.substring(1)
        + (text.endsWith(".") || text.endsWith("?") ? "" : ".");
  }
}
