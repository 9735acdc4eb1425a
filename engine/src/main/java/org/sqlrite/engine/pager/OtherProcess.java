package org.sqlrite.engine.pager;

/**
 * Another process that has the database open.
 *
 * @param reading whether it has a snapshot open, which delays checkpoints
 * @param writing whether it has the writer's turn
 */
public record OtherProcess(long id, boolean reading, boolean writing) {}
