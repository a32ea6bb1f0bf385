package org.loopwright.engine.io.mat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.io.mat.Value.Cells;
import org.loopwright.engine.io.mat.Value.Handle;
import org.loopwright.engine.io.mat.Value.Struct;
import org.loopwright.engine.model.InputException;

/** Walks through variables, structs and cells, and names each plant that it finds. */
final class PlantSearch {
  private static final String TOP_LEVEL = "matrices";
  private static final int MOST_LISTED = 20;

  /** Values may be shared, so visits are charged as well as values. */
  private static final int OPERATIONS_PER_VISIT = 4000;

  private final Allowance allowance;
  private final ObjectStore store;
  private final Findings findings;

  private PlantSearch(Workspace workspace, Allowance allowance) {
    this.allowance = allowance;
    store = new ObjectStore(workspace.objectCells(), allowance);
    findings = new Findings(allowance);
  }

  static List<Content> in(Workspace workspace, Allowance allowance) {
    PlantSearch search = new PlantSearch(workspace, allowance);
    search.visitFields(TOP_LEVEL, "", workspace.variables(), 0);
    List<Content> contents = search.findings.contents();
    if (contents.isEmpty()) {
      throw new InputException(
          "",
          "there is no plant in the file. "
              + inventory(workspace.variables())
              + " A plant is a tf, zpk, ss or frd object, or matrices named A, B, C, D; or num,"
              + " den; or z, p, k; or A, B1, B2, C1, C2, D11, D12, D21.");
    }
    return contents;
  }

  private static String inventory(Map<String, Value> variables) {
    if (variables.isEmpty()) {
      return "It has no variables.";
    }
    return variables.entrySet().stream()
        .limit(MOST_LISTED)
        .map(variable -> variable.getKey() + " (" + variable.getValue().description() + ")")
        .collect(
            Collectors.joining(
                ", ",
                "It has ",
                variables.size() > MOST_LISTED
                    ? " and " + (variables.size() - MOST_LISTED) + " more."
                    : "."));
  }

  /** A set of matrices takes the place of its first member. Further sets are told apart by name. */
  private void visitFields(String name, String prefix, Map<String, Value> values, int depth) {
    allowance.compute(OPERATIONS_PER_VISIT);
    List<NamedMatrices> sets = NamedMatrices.in(values);
    List<NamedMatrices> pending = new ArrayList<>(sets);
    values.forEach(
        (field, value) -> {
          for (NamedMatrices set : sets) {
            if (set.members().containsValue(field) && pending.remove(set)) {
              String setName =
                  pending.size() == sets.size() - 1 ? name : name + " (" + set.label() + ")";
              findings.attempt(setName, () -> set.convert(setName, new Fields(values, allowance)));
            }
          }
          visit(prefix + field, value, depth);
        });
  }

  private void visit(String name, Value value, int depth) {
    Allowance.checkDepth(depth);
    allowance.compute(OPERATIONS_PER_VISIT);
    if ((value instanceof Handle || value instanceof Struct)
        && ControlObjects.isModel(value.description())) {
      ControlObjects.find(name, value, store, findings);
    } else if (value instanceof Cells cells) {
      for (int i = 0; i < cells.items().size(); i++) {
        visit(name + "{" + cells.size().subscripts(i) + "}", cells.items().get(i), depth + 1);
      }
    } else if (value instanceof Struct struct && struct.className().isEmpty()) {
      for (int i = 0; i < struct.elements().size(); i++) {
        String element =
            struct.elements().size() == 1 ? name : name + "(" + struct.size().subscripts(i) + ")";
        visitFields(element, element + ".", struct.elements().get(i), depth + 1);
      }
    }
  }
}
