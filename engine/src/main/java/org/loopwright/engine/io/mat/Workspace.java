package org.loopwright.engine.io.mat;

import java.util.List;
import java.util.Map;

/**
 * What a file holds.
 *
 * @param variables in the order of the file
 * @param objectCells the cells that make up its {@link ObjectStore}, if it has one
 */
record Workspace(Map<String, Value> variables, List<Value> objectCells) {}
