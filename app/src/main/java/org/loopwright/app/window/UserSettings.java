package org.loopwright.app.window;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.Property;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.InputException;

/**
 * What the window remembers between starts. If it cannot be read or written, the defaults serve.
 */
public final class UserSettings {
  private static final int MOST_RECENT = 8;

  private final Optional<Path> file;
  private final Properties values = new Properties();
  private final ObservableList<Path> recent = FXCollections.observableArrayList();

  private UserSettings(Optional<Path> file) {
    this.file = file;
  }

  /** Settings that end with the window. */
  static UserSettings unsaved() {
    return new UserSettings(Optional.empty());
  }

  /** The settings in a folder, which need not exist yet. */
  static UserSettings in(Path folder) {
    UserSettings settings = new UserSettings(Optional.of(folder.resolve("window.properties")));
    try (InputStream stream = Files.newInputStream(settings.file.orElseThrow())) {
      settings.values.load(stream);
      settings.values.getProperty("recent", "").lines().map(Path::of).forEach(settings.recent::add);
    } catch (IOException | IllegalArgumentException absentOrDamaged) {
      settings.values.clear();
    }
    return settings;
  }

  /** The folder that LOOPWRIGHT_HOME names, or else the platform's place for settings. */
  static Path usualFolder() {
    Function<String, Optional<Path>> named =
        name ->
            Optional.ofNullable(System.getenv(name)).filter(text -> !text.isBlank()).map(Path::of);
    return named
        .apply("LOOPWRIGHT_HOME")
        .orElseGet(
            () ->
                named
                    .apply("XDG_CONFIG_HOME")
                    .or(() -> named.apply("APPDATA"))
                    .orElse(Path.of(System.getProperty("user.home"), ".config"))
                    .resolve("loopwright"));
  }

  /**
   * Gives a property its remembered value, if that is one of the choices, and remembers its
   * changes.
   */
  <T> void bind(String key, Property<T> property, List<T> choices) {
    choices.stream()
        .filter(choice -> String.valueOf(choice).equals(values.getProperty(key)))
        .findFirst()
        .ifPresent(property::setValue);
    property.subscribe((before, now) -> values.setProperty(key, String.valueOf(now)));
  }

  void bind(String key, Property<Boolean> property) {
    bind(key, property, List.of(true, false));
  }

  /** A remembered number, brought within limits. */
  double number(String key, double usual, double least, double most) {
    double value;
    try {
      value = Numbers.parse(values.getProperty(key, ""), key);
    } catch (InputException absentOrDamaged) {
      value = usual;
    }
    return Math.min(most, Math.max(least, value));
  }

  void put(String key, Object value) {
    values.setProperty(key, String.valueOf(value));
  }

  boolean flag(String key) {
    return Boolean.parseBoolean(values.getProperty(key));
  }

  /** The files that were last opened or saved, the newest first. */
  ObservableList<Path> recentFiles() {
    return recent;
  }

  void noteRecent(Path used) {
    recent.setAll(
        Stream.concat(Stream.of(used.toAbsolutePath().normalize()), recent.stream())
            .distinct()
            .limit(MOST_RECENT)
            .toList());
    save();
  }

  /** Returns whether the settings have been written. */
  boolean save() {
    if (file.isEmpty()) {
      return false;
    }
    put("recent", recent.stream().map(Path::toString).collect(Collectors.joining("\n")));
    try {
      Files.createDirectories(file.get().toAbsolutePath().getParent());
      try (OutputStream stream = Files.newOutputStream(file.get())) {
        values.store(stream, null);
      }
      return true;
    } catch (IOException readOnly) {
      return false;
    }
  }
}
