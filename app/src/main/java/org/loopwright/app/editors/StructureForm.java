package org.loopwright.app.editors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.MenuButton;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Structure;

/** Chooses the controller's structure: its form, and its blocks or traits. */
final class StructureForm extends VBox {
  private final Workbench workbench;
  private final Refill refill = new Refill();
  private final ComboBox<Structure.Form> form =
      Controls.named(
          "structure", Controls.choice(List.of(Structure.Form.values()), Structure.Form::label));
  private final ComboBox<Block> leader =
      Controls.choice(Arrays.stream(Block.values()).filter(Block::leads).toList(), Block::label);
  private final MenuButton add =
      Controls.named("add-block", new MenuButton("Add", new FontIcon(Feather.PLUS)));
  private final FlowPane series = Controls.styled(new FlowPane(), "chips");
  private final Map<Structure.Trait, CheckBox> traits = new EnumMap<>(Structure.Trait.class);

  StructureForm(Workbench workbench) {
    this.workbench = workbench;
    FlowPane boxes = Controls.styled(new FlowPane(), "chips");
    for (Structure.Trait trait : Structure.Trait.values()) {
      CheckBox box = new CheckBox(trait.label());
      refill.onInput(
          box.selectedProperty(),
          on ->
              change(
                  old -> new Structure(old.form(), old.blocks(), checkedTraits(), old.settings())));
      traits.put(trait, box);
      boxes.getChildren().add(box);
    }
    Arrays.stream(Block.values())
        .filter(block -> !block.leads())
        .forEach(
            block ->
                add.getItems()
                    .add(
                        Controls.item(
                            block.label(), () -> changeBlocks(blocks -> blocks.add(block)))));
    leader.setAccessibleText("First block");
    refill.onInput(leader.valueProperty(), block -> changeBlocks(blocks -> blocks.set(0, block)));
    refill.onInput(
        form.valueProperty(),
        chosen ->
            change(
                old ->
                    chosen == Structure.Form.BLOCKS
                        ? Structure.series(Block.PID)
                        : new Structure(
                            chosen,
                            List.of(),
                            chosen.hasOrder() ? old.traits() : Set.of(),
                            List.of())));
    Hyperlink parameters = new Hyperlink("Values, bounds and locks…");
    parameters.setOnAction(event -> workbench.pageProperty().set(Page.CONTROLLER));
    ObservableValue<String> advice =
        workbench
            .document()
            .projectProperty()
            .map(
                project ->
                    project
                        .settings()
                        .structure()
                        .rollOffAdvice(project.problem(), project.settings().goals())
                        .orElse(""));
    getStyleClass().add("column");
    getChildren()
        .addAll(
            Controls.labelled("Structure", form),
            Controls.shownWhen(form.valueProperty().isEqualTo(Structure.Form.BLOCKS), series),
            Controls.shownWhen(
                advice.map(text -> !text.isEmpty()),
                Controls.named("structure-advice", Controls.text(advice, "hint"))),
            Controls.shownWhen(form.valueProperty().map(Structure.Form::hasOrder), boxes),
            Controls.shownWhen(form.valueProperty().isNotEqualTo(Structure.Form.FREE), parameters));
    workbench
        .document()
        .projectProperty()
        .map(project -> project.settings().structure())
        .subscribe(this::fill);
  }

  private Set<Structure.Trait> checkedTraits() {
    return traits.entrySet().stream()
        .filter(entry -> entry.getValue().isSelected())
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  private void change(UnaryOperator<Structure> change) {
    workbench.changeSettings("", old -> old.withStructure(change.apply(old.structure())));
  }

  private void changeBlocks(Consumer<List<Block>> change) {
    change(
        old -> {
          List<Block> blocks = new ArrayList<>(old.blocks());
          change.accept(blocks);
          return new Structure(old.form(), blocks, old.traits(), old.settings());
        });
  }

  private void fill(Structure structure) {
    refill.quietly(
        () -> {
          form.setValue(structure.form());
          traits.forEach((trait, box) -> box.setSelected(structure.traits().contains(trait)));
          List<Node> chips = new ArrayList<>(List.of(leader));
          structure.blocks().stream().findFirst().ifPresent(leader::setValue);
          IntStream.range(1, structure.blocks().size())
              .forEach(
                  index -> {
                    Button chip =
                        Controls.button(
                            structure.blocks().get(index).label(),
                            Feather.X,
                            () -> changeBlocks(blocks -> blocks.remove(index)));
                    chip.setContentDisplay(ContentDisplay.RIGHT);
                    chip.setTooltip(new Tooltip("Remove this block"));
                    chips.add(chip);
                  });
          chips.add(add);
          series.getChildren().setAll(chips);
        });
  }
}
