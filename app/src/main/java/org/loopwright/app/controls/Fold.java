package org.loopwright.app.controls;

import javafx.beans.property.BooleanProperty;
import javafx.scene.Node;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/**
 * Content that a click on its title folds away. Unlike a TitledPane, it grows with content that
 * wraps.
 */
public final class Fold extends VBox {
  private final ToggleButton title;

  public Fold(String text, boolean open, Node... content) {
    FontIcon arrow = new FontIcon(Feather.CHEVRON_RIGHT);
    title = Controls.styled(new ToggleButton(text, arrow), "fold-title");
    title.setMaxWidth(Double.MAX_VALUE);
    title.setSelected(open);
    title.selectedProperty().subscribe(down -> arrow.setRotate(down ? 90 : 0));
    getStyleClass().add("fold");
    getChildren()
        .addAll(title, Controls.shownWhen(title.selectedProperty(), Controls.column(content)));
  }

  public String title() {
    return title.getText();
  }

  public BooleanProperty openProperty() {
    return title.selectedProperty();
  }

  /** Opens every fold that hides a node. */
  static void reveal(Node node) {
    for (Node above = node; above != null; above = above.getParent()) {
      if (above instanceof Fold fold) {
        fold.title.setSelected(true);
      }
    }
  }
}
