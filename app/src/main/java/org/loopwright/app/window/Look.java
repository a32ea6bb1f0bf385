package org.loopwright.app.window;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import java.util.Objects;
import javafx.application.Application;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.css.PseudoClass;
import javafx.scene.Parent;
import javafx.scene.Scene;
import org.loopwright.app.controls.Island;
import org.loopwright.plots.canvas.ChartGroup;
import org.loopwright.plots.canvas.Theme;

/** How the window is dressed: its theme, and whether it is enlarged for an audience. */
final class Look {
  private static final double PRESENTING = 1.4;

  final ChartGroup charts = new ChartGroup();
  final BooleanProperty dark = new SimpleBooleanProperty();
  final BooleanProperty presenting = new SimpleBooleanProperty();

  Look(UserSettings settings) {
    settings.bind("dark", dark);
    dark.subscribe(
        on -> {
          charts.themeProperty().set(on ? Theme.DARK : Theme.LIGHT);
          Application.setUserAgentStylesheet(
              (on ? new PrimerDark() : new PrimerLight()).getUserAgentStylesheet());
        });
    presenting.subscribe(on -> charts.magnificationProperty().set(on ? PRESENTING : 1));
  }

  Scene dress(Parent root) {
    Scene scene = new Scene(root);
    scene
        .getStylesheets()
        .add(
            Objects.requireNonNull(
                    Look.class.getResource("/org/loopwright/resources/workbench.css"))
                .toExternalForm());
    presenting.subscribe(
        (before, on) -> {
          root.pseudoClassStateChanged(PseudoClass.getPseudoClass("presenting"), on);
          Island.resizeAll(root);
        });
    return scene;
  }
}
