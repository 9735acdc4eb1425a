package org.sqlrite.engine.pager;

/**
 * What a checkpoint did.
 *
 * @param frames frames that the WAL held
 * @param pages pages written to the main file, not counting the header
 * @param busy whether a reader in another process kept it from doing anything
 */
public record CheckpointResult(int frames, int pages, boolean busy) {}
