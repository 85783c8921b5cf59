package dev.maquette.domain.job;

import java.time.Duration;
import java.util.function.Supplier;

/**
 * Work that belongs to no workspace and never ends, done in rounds by one worker at a time.
 *
 * @param round does some of it, and gives the pause before the next round
 */
public record Chore(String name, Supplier<Duration> round) {}
