package dev.maquette.domain.asset;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.blob.BlobId;
import dev.maquette.domain.idempotency.IdempotentRequests;
import dev.maquette.domain.job.Attempt;
import dev.maquette.domain.job.Attempts;
import dev.maquette.domain.job.Dispatcher;
import dev.maquette.domain.job.Job;
import dev.maquette.domain.job.JobKind;
import dev.maquette.domain.job.JobOrder;
import dev.maquette.domain.job.Lane;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.plan.Meter;
import dev.maquette.domain.plan.MonthlyUse;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.domain.upload.FileFormat;
import dev.maquette.protocol.Appearance;
import dev.maquette.protocol.OptimizeOptions;
import dev.maquette.protocol.Reply;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Makes a smaller avatar of a stored one or of an examined file, as a job. The source stays as it is. */
@Service
public class Optimizations {

    private static final String SUFFIX = " (optimized)";
    private static final int LONGEST_STEM = 120 - SUFFIX.length();

    private final Transactions transactions;
    private final Catalog catalog;
    private final Examinations examinations;
    private final Shelf shelf;
    private final Quota quota;

    private final MonthlyUse monthlyUse;
    private final Dispatcher dispatcher;
    private final Attempts attempts;
    private final Audit audit;
    private final IdempotentRequests requests;

    Optimizations(
            Transactions transactions,
            Catalog catalog,
            Examinations examinations,
            Shelf shelf,
            Quota quota,
            MonthlyUse monthlyUse,
            Dispatcher dispatcher,
            Attempts attempts,
            Audit audit,
            IdempotentRequests requests) {
        this.transactions = transactions;
        this.catalog = catalog;
        this.examinations = examinations;
        this.shelf = shelf;
        this.quota = quota;

        this.monthlyUse = monthlyUse;
        this.dispatcher = dispatcher;
        this.attempts = attempts;
        this.audit = audit;
        this.requests = requests;
    }

    /** The payload of an {@code optimize} job. It has either a stored avatar's id or an examined file's name. */
    public record Order(
            @Nullable String avatarId, @Nullable String filename, BlobId model, Map<String, String> options) {}

    record Result(
            String avatarId,
            long sizeBefore,
            long sizeAfter,
            double difference,
            List<String> steps,
            List<String> warnings) {}

    public Job start(Caller caller, String avatarId, OptimizeOptions options, Wait wait) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        Model source = catalog.settled(catalog.own(workspaceId, AssetKind.AVATAR, avatarId), wait)
                .model();
        Job job = submit(caller, new Order(avatarId, null, source.blob(), options.toMap()), avatarId);
        return dispatcher.await(workspaceId, job.id(), wait.patience());
    }

    /** Starts on a file that has been examined. Only the optimized copy becomes an avatar. */
    public Job start(Caller caller, Examinations.Subject file, OptimizeOptions options) {
        Order order = new Order(null, file.filename(), examinations.model(file), options.toMap());
        return submit(caller, order, file.file().sha256());
    }

    /** Refuses a caller who could not start, so that it can be done before a file is fetched. */
    public void admit(Caller caller) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        transactions.run(workspaceId, () -> {
            quota.requireRoom(workspaceId, AssetKind.AVATAR, 1);
            monthlyUse.requireLeft(workspaceId, Meter.RENDER_MILLIS);
        });
    }

    private Job submit(Caller caller, Order order, String source) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        return transactions.in(workspaceId, () -> {
            admit(caller);
            audit.record(caller, "avatar.optimized", source);
            Job job = dispatcher.submit(new JobOrder(JobKind.OPTIMIZE, Lane.LONG, order, null, false));
            requests.noteChange(job.id());
            return job;
        });
    }

    /** Adds a new private avatar whose original and model are both the optimized file. */
    public void complete(Attempt attempt, Reply.Optimized report, long size, Derived derived) {
        String workspaceId = attempt.workspaceId();
        attempts.succeed(attempt, () -> {
            quota.requireRoom(workspaceId, AssetKind.AVATAR, size);
            Source source = source(workspaceId, attempt.payload(Order.class));
            String name = source.name()
                    .codePoints()
                    .limit(LONGEST_STEM)
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining("", "", SUFFIX));
            Asset asset = shelf.create(
                    workspaceId,
                    AssetKind.AVATAR,
                    AssetKind.AVATAR.newId(),
                    name,
                    AssetInput.describing(name, source.description(), source.tags(), source.appearance()));
            String extension = source.filename().toLowerCase(Locale.ROOT).endsWith(".vrm") ? ".vrm" : ".glb";
            shelf.addReadyVersion(
                    asset, new Original(asset.slug() + extension, FileFormat.GLB, size, derived.model()), derived);
            shelf.save(asset);
            return new Result(
                    asset.id(), report.bytesBefore(), size, report.difference(), report.steps(), report.warnings());
        });
    }

    /** What the copy takes over from the model that it was made of. */
    private record Source(String name, String filename, String description, List<String> tags, Appearance appearance) {}

    private Source source(String workspaceId, Order order) {
        if (order.avatarId() == null) {
            String filename = Objects.requireNonNull(order.filename());
            return new Source(Intake.nameOf(filename, AssetKind.AVATAR), filename, "", List.of(), Appearance.NONE);
        }
        Entry avatar = catalog.own(workspaceId, AssetKind.AVATAR, order.avatarId());
        return new Source(avatar.name(), avatar.filename(), avatar.description(), avatar.tags(), avatar.appearance());
    }
}
