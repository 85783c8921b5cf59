package dev.maquette.domain.registry;

import dev.maquette.domain.chain.Nodes;
import java.time.Instant;

/** A block that the index remembers, by whose hash it can tell later whether the chain still has it. */
record Mark(long number, String hash, Instant time) {
    static Mark of(Nodes.Block block) {
        return new Mark(block.number(), block.hash(), block.time());
    }
}
