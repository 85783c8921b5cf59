package dev.maquette.domain.registry;

import dev.maquette.domain.chain.Chains;
import dev.maquette.domain.job.Chore;
import dev.maquette.domain.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Service;

/** The work that keeps the index: a crawl for each chain, so that a broken one holds up no other, and reading files. */
@Service
public class Indexing {
    private static final Duration FILE_PAUSE = Duration.ofSeconds(2);

    private final Duration interval;
    private final List<Crawl> crawls;
    private final FileQueue files;

    Indexing(Settings settings, Chains chains, Crawl.Parts parts, FileQueue files) {
        this.files = files;
        interval = Duration.ofSeconds(settings.integer("CRAWL_INTERVAL_SECONDS", 10, 0, 3600));
        crawls = chains.withRegistries().stream()
                .map(chain -> new Crawl(
                        chain,
                        settings.integer("START_BLOCK_" + chain.id(), 0, 0, Integer.MAX_VALUE),
                        settings.integer("LOG_RANGE_" + chain.id(), 10_000, 1, 10_000_000),
                        parts))
                .toList();
    }

    /** Gives nothing where no chain has a registry, or the operator has turned the crawler off. */
    public List<Chore> chores() {
        List<Chore> chores = new ArrayList<>();
        if (!interval.isZero() && !crawls.isEmpty()) {
            for (Crawl crawl : crawls) {
                chores.add(new Chore("crawl-" + crawl.chain().id(), () -> crawl.round() ? Duration.ZERO : interval));
            }
            chores.add(new Chore("registration-files", () -> {
                files.drain(crawls.stream().map(Crawl::chain).toList());
                return FILE_PAUSE;
            }));
        }
        return chores;
    }
}
