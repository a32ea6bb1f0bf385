package org.loopwright.engine.synthesis.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.synthesis.Task;

/** The plants and the controllers of an inquiry, which all its boxes share. Immutable. */
final class Loops {
  /**
   * One plant of the problem. Both forms hold the controller's states too, so that the packed
   * controller is a static gain.
   *
   * @param rational with a Padé approximation of its delay
   * @param undelayed without its delay. A delay that is put in the controls instead leaves
   *     stability and the singular values on the frequency axis as they are.
   */
  record Member(
      Problem problem, GeneralizedPlant rational, GeneralizedPlant undelayed, double delay) {}

  final Task task;
  final Layout layout;
  final List<Member> members;

  private final double[] held;

  /** Where each parameter of the box stands in the layout. */
  private final int[] places;

  Loops(Inquiry inquiry) {
    task = inquiry.task();
    layout = task.layout();
    members = task.forms().stream().map(form -> memberOf(form, inquiry.task())).toList();
    List<Parameter> all = layout.parameters();
    held = all.stream().mapToDouble(own -> own.clamp(inquiry.valueOf(own))).toArray();
    List<String> names = all.stream().map(Parameter::name).toList();
    places = inquiry.box().names().stream().mapToInt(names::indexOf).toArray();
  }

  private static Member memberOf(StandardForm form, Task task) {
    double delay = form.problem().loopPlant().continuousDelay();
    StandardForm plain = delay == 0 ? form : StandardForm.of(form.problem(), 0);
    return new Member(
        form.problem(),
        form.plant().withStatesOf(task.coreOrder()),
        (task.structure().integrates() && delay > 0 ? plain.withIntegrators() : plain)
            .plant()
            .withStatesOf(task.coreOrder()),
        delay);
  }

  /** The point of the box's parameters among the values of all. */
  double[] pointOf(double[] values) {
    return Arrays.stream(places).mapToDouble(place -> values[place]).toArray();
  }

  /** The point of the known design, with NaN where it has no value. */
  double[] known() {
    return pointOf(held);
  }

  private double[] valuesAt(double[] point) {
    double[] values = held.clone();
    for (int i = 0; i < places.length; i++) {
      values[places[i]] = point[i];
    }
    return values;
  }

  Matrix gainAt(double[] point) {
    return layout.packed(valuesAt(point));
  }

  StateSpace coreAt(double[] point) {
    return StateSpace.unpacked(gainAt(point), task.coreOrder());
  }

  /** All parameters at a point of a box: bounded by it, or else locked. */
  List<Parameter> parametersAt(Box box, double[] point) {
    double[] values = valuesAt(point);
    List<Parameter> all = layout.parameters();
    List<Parameter> found = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      Parameter own = all.get(i);
      Optional<Box.Range> range = box.range(own.name());
      found.add(
          new Parameter(
              own.name(),
              own.unit(),
              values[i],
              range.map(Box.Range::low).orElse(own.lower()),
              range.map(Box.Range::high).orElse(own.upper()),
              range.isEmpty()));
    }
    return found;
  }
}
