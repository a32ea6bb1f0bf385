package org.loopwright.engine.io.mat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;

/** Collects what is found in a file. A plant that cannot be used does not spoil the others. */
final class Findings {
  private final List<Content> contents = new ArrayList<>();
  private final Allowance allowance;

  Findings(Allowance allowance) {
    this.allowance = allowance;
  }

  Allowance allowance() {
    return allowance;
  }

  void add(Content content) {
    allowance.keep(2048 + 2L * content.name().length());
    contents.add(content);
  }

  /** Adds the result of a conversion, or the reason why it failed. */
  void attempt(String name, Supplier<Content> conversion) {
    Content content;
    try {
      content = conversion.get();
    } catch (InputException | NumericalException fault) {
      content = new Content.Unusable(name, String.valueOf(fault.getMessage()));
    }
    add(content);
  }

  List<Content> contents() {
    return List.copyOf(contents);
  }
}
