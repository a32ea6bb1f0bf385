/** Runs design jobs on worker threads, streams their iterates, and stops them. */
@NullMarked
package org.loopwright.engine.service;

import org.jspecify.annotations.NullMarked;
