/**
 * Design through matrix inequalities. Each method follows its paper, sees the controller as a
 * static gain u = K y on a {@link org.loopwright.engine.synthesis.bmi.StaticForm}, and finishes its
 * own work.
 */
@NullMarked
package org.loopwright.engine.synthesis.bmi;

import org.jspecify.annotations.NullMarked;
