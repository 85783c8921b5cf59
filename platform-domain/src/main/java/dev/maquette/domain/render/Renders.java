package dev.maquette.domain.render;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.Catalog;
import dev.maquette.domain.asset.Model;
import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.job.Dispatcher;
import dev.maquette.domain.job.Failure;
import dev.maquette.domain.job.Job;
import dev.maquette.domain.job.JobKind;
import dev.maquette.domain.job.JobOrder;
import dev.maquette.domain.job.JobStatus;
import dev.maquette.domain.job.Lane;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.link.SignedLinks;
import dev.maquette.domain.monitoring.Metrics;
import dev.maquette.domain.plan.Meter;
import dev.maquette.domain.plan.MonthlyUse;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.protocol.Format;
import dev.maquette.protocol.RenderParameters;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Renders stored avatars. A member's render runs, is cached and is paid for in their own workspace, whoever owns the
 * avatar. A stranger's runs in the owner's, last, on the {@link StrangerBudget}.
 */
@Service
public class Renders {

    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Transactions transactions;
    private final Catalog catalog;
    private final RenderInputs inputs;
    private final RenderCache cache;
    private final PopularRenders popular;
    private final Dispatcher dispatcher;
    private final MonthlyUse monthlyUse;
    private final StrangerBudget strangers;
    private final SignedLinks links;
    private final Handover handover;
    private final Metrics metrics;

    Renders(
            Transactions transactions,
            Catalog catalog,
            RenderInputs inputs,
            RenderCache cache,
            PopularRenders popular,
            Dispatcher dispatcher,
            MonthlyUse monthlyUse,
            StrangerBudget strangers,
            SignedLinks links,
            Handover handover,
            Metrics metrics) {
        this.transactions = transactions;
        this.catalog = catalog;
        this.inputs = inputs;
        this.cache = cache;
        this.popular = popular;
        this.dispatcher = dispatcher;
        this.monthlyUse = monthlyUse;
        this.strangers = strangers;
        this.links = links;
        this.handover = handover;
        this.metrics = metrics;
    }

    /** Gives a picture, from the cache or from a worker. */
    public Picture picture(Caller caller, String avatarId, RenderParameters asked) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        boolean member = caller.can(Scope.AVATARS_READ);
        Model avatar = catalog.model(caller, AssetKind.AVATAR, avatarId, Wait.forResult(PATIENCE));
        String workspaceId =
                member ? caller.require(Scope.AVATARS_READ) : avatar.blob().workspaceId();
        RenderOrder order = inputs.resolve(caller, avatar, asked, member);
        return obtain(workspaceId, avatar, order, !member, () -> strangers.spend(caller, order), deadline);
    }

    /** Draws an avatar in its saved appearance. Only its owner can change that, so it is neither budgeted nor metered. */
    public Download thumbnail(Caller caller, Model avatar) {
        RenderOrder order = inputs.resolve(caller, avatar, RenderParameters.parse(Map.of()), false);
        return free(caller, avatar.blob().workspaceId(), avatar, order);
    }

    /** Gives what a browser needs to play an avatar as it is drawn here. Like its thumbnail, it costs nothing. */
    public Download playback(Caller caller, Model avatar) {
        RenderOrder order = inputs.resolve(caller, avatar, RenderParameters.parse(Map.of()), false)
                .forPlayback();
        Download file = free(caller, avatar.blob().workspaceId(), avatar, order);
        return new Download(file.content(), "application/octet-stream", "playback.bin", file.tag(), false);
    }

    /** Gives a file whose parameters only the owner can choose, and which therefore needs no budget. */
    Download free(Caller caller, String workspaceId, Model avatar, RenderOrder order) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        return obtain(workspaceId, avatar, order, caller.isAnonymous(), () -> {}, deadline)
                .file();
    }

    /** Starts a render job. If the picture is cached, the job has succeeded already. */
    public Job start(Caller caller, String avatarId, RenderParameters asked, Wait wait) {
        String workspaceId = caller.require(Scope.AVATARS_READ);
        RenderOrder order =
                inputs.resolve(caller, catalog.model(caller, AssetKind.AVATAR, avatarId, wait), asked, true);
        return start(workspaceId, order, wait);
    }

    /** Starts a job in which the avatar speaks. The sound costs money or room, so it is asked for last. */
    public Job start(Caller caller, String avatarId, RenderParameters asked, Supplier<BlobId> sound, Wait wait) {
        String workspaceId = caller.require(Scope.AVATARS_READ);
        RenderOrder order =
                inputs.resolve(caller, catalog.model(caller, AssetKind.AVATAR, avatarId, wait), asked, true);
        transactions.run(workspaceId, () -> monthlyUse.requireLeft(workspaceId, Meter.RENDER_MILLIS));
        return start(workspaceId, order.speaking(sound.get()), wait);
    }

    private Job start(String workspaceId, RenderOrder order, Wait wait) {
        String key = order.key();
        Job job = transactions.in(workspaceId, () -> {
            cache.keep(key);
            return cache.find(key)
                    .map(row -> dispatcher.recordDone(JobKind.RENDER, order, RenderResults.Result.of(order, row)))
                    .orElseGet(() -> submit(workspaceId, order, key, false));
        });
        metrics.cache(Metrics.Cache.RENDER, job.status().ended());
        return dispatcher.await(workspaceId, job.id(), wait.patience());
    }

    /** Gives the file of a render job, for as long as the workspace can still see the avatar. */
    public Picture output(Caller caller, String jobId, @Nullable String token) {
        String workspaceId =
                token == null ? caller.require(Scope.AVATARS_READ) : links.workspaceOf(Job.outputPath(jobId), token);
        Dispatcher.Done<RenderOrder> done = transactions
                .in(workspaceId, () -> dispatcher.succeeded(jobId, JobKind.RENDER, RenderOrder.class))
                .orElseThrow(
                        () -> new Refusal(ErrorCode.CONFLICT, "Only a render job that has succeeded has an output."));
        RenderOrder order = done.payload();
        Model avatar = catalog.modelFor(workspaceId, AssetKind.AVATAR, order.avatarId())
                .orElseThrow(() -> Refusal.notFound("avatar"));
        // The order's own key would be another once the engine is upgraded.
        String key = done.result().path("etag").asString(order.key());
        RenderCache.Row row = transactions
                .in(workspaceId, () -> cache.find(key))
                .orElseThrow(() ->
                        new Refusal(ErrorCode.NOT_FOUND, "The output is no longer kept. Start the render again."));
        return picture(workspaceId, avatar, order, key, row, true, false);
    }

    /** Either the cached render or the job that will make it. */
    private record Lookup(
            RenderCache.@Nullable Row row, @Nullable String jobId) {}

    private Picture obtain(
            String workspaceId,
            Model avatar,
            RenderOrder order,
            boolean stranger,
            Runnable spendBudget,
            long deadline) {
        String key = order.key();
        RenderCache.Row row = popular.find(workspaceId, key).orElse(null);
        boolean cached = true;
        if (row == null) {
            Lookup lookup = request(workspaceId, order, stranger, spendBudget);
            RenderCache.Row stored = lookup.row();
            cached = stored != null;
            row = stored != null
                    ? popular.keep(workspaceId, key, stored)
                    : awaitRow(workspaceId, key, Objects.requireNonNull(lookup.jobId()), deadline);
        }
        metrics.cache(Metrics.Cache.RENDER, cached);
        return picture(workspaceId, avatar, order, key, row, cached, stranger && avatar.shared());
    }

    private Lookup request(String workspaceId, RenderOrder order, boolean stranger, Runnable spendBudget) {
        Optional<Lookup> free =
                stranger ? transactions.in(workspaceId, () -> lookUp(order.key(), true)) : Optional.empty();
        // The budget lies in Redis, so it is spent between transactions, and only for a job that nobody has paid for.
        if (stranger && free.isEmpty()) {
            spendBudget.run();
        }
        return free.orElseGet(() -> transactions.in(workspaceId, () -> place(workspaceId, order, stranger)));
    }

    private Lookup place(String workspaceId, RenderOrder order, boolean stranger) {
        String key = order.key();
        return lookUp(key, stranger)
                .orElseGet(() -> new Lookup(
                        null, submit(workspaceId, order, key, stranger).id()));
    }

    private Optional<Lookup> lookUp(String key, boolean stranger) {
        RenderCache.Trace trace = cache.trace(key);
        if (trace.row() != null || !trace.underWay()) {
            return Optional.ofNullable(trace.row()).map(row -> new Lookup(row, null));
        }
        // A job that has ended since then has filled the cache, and is not run a second time.
        return dispatcher
                .join(key, stranger)
                .map(job -> new Lookup(null, job.id()))
                .or(() -> cache.find(key).map(row -> new Lookup(row, null)));
    }

    private RenderCache.Row awaitRow(String workspaceId, String key, String jobId, long deadline) {
        Supplier<Optional<RenderCache.Row>> stored = () -> transactions.in(workspaceId, () -> cache.find(key));
        // A still is there at the first news, and its job is never read.
        return handover.receive(jobId, () -> dispatcher.awaitNews(jobId, until(deadline)))
                .or(stored)
                .orElseGet(() -> {
                    Job job = dispatcher.await(workspaceId, jobId, Wait.forResult(until(deadline)));
                    return stored.get().orElseThrow(() -> refusal(job));
                });
    }

    private static Duration until(long deadline) {
        return Duration.ofNanos(deadline - System.nanoTime());
    }

    private Job submit(String workspaceId, RenderOrder order, String key, boolean stranger) {
        if (order.metered()) {
            monthlyUse.requireLeft(workspaceId, Meter.RENDER_MILLIS);
        }
        Lane lane = order.parameters().isLong() ? Lane.LONG : Lane.STILL;
        JobKind kind = order.playback() ? JobKind.PLAYBACK : JobKind.RENDER;
        return dispatcher.submit(new JobOrder(kind, lane, order, key, stranger));
    }

    private Picture picture(
            String workspaceId,
            Model avatar,
            RenderOrder order,
            String key,
            RenderCache.Row row,
            boolean cached,
            boolean shared) {
        Format format = order.parameters().format();
        Download file = new Download(
                cache.content(workspaceId, row),
                format.mediaType(),
                avatar.slug() + "." + format.extension(),
                key,
                shared);
        return new Picture(file, cached, row.warnings());
    }

    private static Refusal refusal(Job job) {
        Failure error = job.error();
        if (error != null) {
            boolean input = error.code().equals(ErrorCode.INVALID_INPUT.name());
            return new Refusal(input ? ErrorCode.INVALID_INPUT : ErrorCode.RENDER_FAILED, error.message());
        }
        String message = job.status() == JobStatus.CANCELLED
                ? "The render's job was cancelled. Ask again to start a new one."
                : "The render was not ready in time. It goes on, so ask again for the same URL.";
        return Refusal.retryLater(ErrorCode.UNAVAILABLE, message, Duration.ofSeconds(5));
    }
}
