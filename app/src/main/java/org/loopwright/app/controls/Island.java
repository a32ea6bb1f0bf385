package org.loopwright.app.controls;

import javafx.scene.Node;
import javafx.scene.layout.Region;

/**
 * Holds a control of a fixed size, and keeps its changes from laying out the whole window, as those
 * of a text that follows a drag would.
 */
public final class Island extends Region {
  private final Region content;

  public Island(Region content) {
    this.content = content;
    content.setManaged(false);
    getChildren().add(content);
  }

  @Override
  protected double computeMinWidth(double height) {
    return content.minWidth(height);
  }

  @Override
  protected double computeMinHeight(double width) {
    return content.minHeight(width);
  }

  @Override
  protected double computePrefWidth(double height) {
    return content.prefWidth(height);
  }

  @Override
  protected double computePrefHeight(double width) {
    return content.prefHeight(width);
  }

  @Override
  protected void layoutChildren() {
    content.resize(getWidth(), getHeight());
  }

  /** Has every island below a node ask for its size again, after a change of style. */
  public static void resizeAll(Node root) {
    root.applyCss();
    root.lookupAll("Island").forEach(island -> ((Island) island).requestLayout());
  }
}
