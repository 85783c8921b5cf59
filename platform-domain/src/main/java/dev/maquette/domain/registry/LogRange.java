package dev.maquette.domain.registry;

/**
 * How many blocks to ask a provider for at once. Providers word their limits in many ways, or just time out, so any
 * refusal halves it. It doubles only after a run of answers, or every other request would be refused.
 */
final class LogRange {
    private static final int ANSWERS_BEFORE_GROWING = 8;

    private final long widest;
    private long blocks;
    private int answers;

    LogRange(long widest) {
        this.widest = widest;
        blocks = widest;
    }

    long blocks() {
        return blocks;
    }

    void answered() {
        if (++answers == ANSWERS_BEFORE_GROWING) {
            answers = 0;
            blocks = Math.min(widest, blocks * 2);
        }
    }

    void refused(long asked) {
        answers = 0;
        blocks = Math.max(1, asked / 2);
    }
}
