package dev.maquette.domain.render;

import dev.maquette.domain.blob.Blobs;
import dev.maquette.domain.job.Attempt;
import dev.maquette.domain.job.Attempts;
import dev.maquette.domain.plan.Meter;
import dev.maquette.domain.plan.MonthlyUse;
import dev.maquette.protocol.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** A worker's side of a render: keeps the picture and counts the time that it took. */
@Service
public class RenderResults {

    private static final int MOST_WARNINGS = 20;
    private static final int LONGEST_WARNING = 500;

    private final RenderCache cache;
    private final Blobs blobs;
    private final Attempts attempts;
    private final MonthlyUse monthlyUse;
    private final Handover handover;

    RenderResults(RenderCache cache, Blobs blobs, Attempts attempts, MonthlyUse monthlyUse, Handover handover) {
        this.handover = handover;
        this.monthlyUse = monthlyUse;
        this.cache = cache;
        this.blobs = blobs;
        this.attempts = attempts;
    }

    /** A render job's {@code result}; its signed {@code url} is added whenever it is read. */
    record Result(
            String etag, String contentType, long sizeBytes, int width, int height, int frames, List<String> warnings) {

        static Result of(RenderOrder order, RenderCache.Row row) {
            return new Result(
                    order.key(),
                    order.parameters().format().mediaType(),
                    row.sizeBytes(),
                    row.width(),
                    row.height(),
                    row.frames(),
                    row.warnings());
        }
    }

    public void complete(Attempt attempt, RenderOrder order, Reply.Rendered report, Path file, long millis)
            throws IOException {
        long size = Files.size(file);
        boolean inline = size <= RenderCache.LARGEST_INLINE;
        // Warnings may quote the model's own names.
        List<String> warnings = Stream.concat(order.warnings().stream(), report.warnings().stream())
                .map(warning -> warning.substring(0, Math.min(warning.length(), LONGEST_WARNING))
                        .replace('\0', ' '))
                .limit(MOST_WARNINGS)
                .toList();
        RenderCache.Row row = new RenderCache.Row(
                size,
                report.width(),
                report.height(),
                report.frames(),
                warnings,
                inline ? Files.readAllBytes(file) : null,
                inline ? null : blobs.store(attempt.workspaceId(), file));
        Object result = order.playback() ? Map.of("size_bytes", size) : Result.of(order, row);
        attempts.succeed(attempt, result, () -> {
            cache.put(order.key(), row);
            if (order.metered()) {
                monthlyUse.add(attempt.workspaceId(), Meter.RENDER_MILLIS, millis);
            }
            handover.offer(attempt.jobId(), row);
        });
    }
}
