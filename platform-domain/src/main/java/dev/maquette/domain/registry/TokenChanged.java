package dev.maquette.domain.registry;

import java.math.BigInteger;

/** Published, outside any transaction, after the crawler has applied or undone an event about an agent. */
public record TokenChanged(long chainId, BigInteger agentId) {}
