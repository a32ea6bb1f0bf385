/**
 * Guided lessons: their data, and the player that sets the workbench up and checks the learner's
 * work.
 */
@NullMarked
package org.loopwright.app.lessons;

import org.jspecify.annotations.NullMarked;
