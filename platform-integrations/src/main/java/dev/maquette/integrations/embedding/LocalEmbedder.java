package dev.maquette.integrations.embedding;

import ai.onnxruntime.OrtException;
import dev.maquette.domain.memory.Embedder;
import dev.maquette.domain.settings.Settings;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Loads the model late, and runs it on threads of its own: native code would pin a request's carrier. */
@Component
class LocalEmbedder implements Embedder, AutoCloseable {
    private final ExecutorService threads = Executors.newFixedThreadPool(
            Runtime.getRuntime().availableProcessors(),
            Thread.ofPlatform().name("embedding-", 1).daemon().factory());
    private @Nullable MiniLm model;

    LocalEmbedder(Settings settings) {
        if (!settings.flag("FAST_START", true)) {
            model = new MiniLm();
        }
    }

    @Override
    public CompletableFuture<List<float[]>> embed(String text) {
        return CompletableFuture.supplyAsync(() -> model().embed(text), threads);
    }

    private synchronized MiniLm model() {
        if (model == null) {
            model = new MiniLm();
        }
        return model;
    }

    @Override
    public void close() throws OrtException {
        threads.close();
        synchronized (this) {
            if (model != null) {
                model.close();
            }
        }
    }
}
