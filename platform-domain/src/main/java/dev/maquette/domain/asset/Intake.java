package dev.maquette.domain.asset;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.audit.Audit;
import dev.maquette.domain.job.Failure;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.plan.Plans;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.request.Refusal;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.domain.upload.Checksums;
import dev.maquette.domain.upload.Drops;
import dev.maquette.domain.upload.FileLimit;
import dev.maquette.domain.upload.PresignedUploads;
import dev.maquette.domain.upload.ReceivedFile;
import dev.maquette.domain.upload.Receiver;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Makes and changes assets. A file is stored before the rows that refer to it, and queued with them. */
@Service
public class Intake {

    private final Transactions transactions;
    private final Catalog catalog;
    private final Shelf shelf;
    private final Quota quota;
    private final Plans plans;
    private final Receiver receiver;
    private final PresignedUploads presigned;
    private final Drops drops;
    private final Processing processing;
    private final Audit audit;

    Intake(
            Transactions transactions,
            Catalog catalog,
            Shelf shelf,
            Quota quota,
            Plans plans,
            Receiver receiver,
            PresignedUploads presigned,
            Drops drops,
            Processing processing,
            Audit audit) {
        this.transactions = transactions;
        this.catalog = catalog;
        this.shelf = shelf;
        this.quota = quota;
        this.plans = plans;
        this.receiver = receiver;
        this.presigned = presigned;
        this.drops = drops;
        this.processing = processing;
        this.audit = audit;
    }

    /** The size of a file that is about to be uploaded. */
    @Schema(name = "PresignInput", description = "The file that is about to be uploaded.")
    public record Announcement(
            @Schema(description = "Its exact size.", example = "1482304") @NotNull @Positive
            Long sizeBytes,

            @Schema(
                    description = "If given, a file with another SHA-256 is refused when its key is used.",
                    example = Checksums.EXAMPLE)
            @Pattern(regexp = Checksums.FORM, message = Checksums.FORM_PROBLEM)
            @Nullable
            String checksumSha256) {}

    /** Presigns the upload of a new asset, or with an id that of a new version. */
    public PresignedUploads.Ticket presign(Caller caller, AssetKind kind, @Nullable String id, Announcement file) {
        caller.require(Scope.AVATARS_WRITE);
        Inputs.check(file);
        return presigned.ticket(reserve(caller, kind, id, file));
    }

    /** As {@link #presign}, with a drop page too. Without an announcement, the page is the only way in. */
    public Drops.Offer offerDrop(Caller caller, AssetKind kind, @Nullable String id, @Nullable Announcement file) {
        caller.require(Scope.AVATARS_WRITE);
        if (file != null) {
            Inputs.check(file);
        }
        return drops.offer(reserve(caller, kind, id, file));
    }

    /** Tells whether a storage key's file is there to be used. */
    public boolean hasArrived(Caller caller, String storageKey) {
        return receiver.hasArrived(caller.require(Scope.AVATARS_WRITE), storageKey);
    }

    private PresignedUploads.Expected reserve(
            Caller caller, AssetKind kind, @Nullable String id, @Nullable Announcement file) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        return transactions.in(workspaceId, () -> {
            admit(caller, kind, id, file == null ? 1 : file.sizeBytes());
            return file == null
                    ? presigned.reserve(workspaceId, null, null)
                    : presigned.reserve(workspaceId, file.sizeBytes(), file.checksumSha256());
        });
    }

    /** Refuses early what would be refused after the transfer, given that the file has at least {@code size} bytes. */
    public FileLimit admit(Caller caller, AssetKind kind, @Nullable String id, long size) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        return transactions.in(workspaceId, () -> {
            if (id != null) {
                catalog.own(workspaceId, kind, id);
            }
            return quota.requireRoom(workspaceId, id == null ? kind : null, size);
        });
    }

    /** Makes an asset of the file that was sent, or else of the one that the input names. */
    public AssetCard create(Caller caller, AssetKind kind, AssetInput input, @Nullable ReceivedFile sent, Wait wait) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        check(caller, kind, input, sent);
        if (sent == null && !input.namesFile()) {
            throw Refusal.invalid(
                    "file", "is missing. Send it as the multipart part \"file\", or give storage_key or url");
        }
        String id = kind.newId();
        Entry created;
        try (ReceivedFile file = sent != null ? sent : receive(caller, kind, null, input)) {
            Original original = processing.store(workspaceId, file, input.checksumSha256());
            created = transactions.in(workspaceId, () -> {
                quota.requireRoom(workspaceId, kind, file.size());
                presigned.consume(file);
                Asset asset = shelf.create(workspaceId, kind, id, nameOf(file.filename(), kind), input);
                processing.begin(asset, original, input.acknowledges());
                return saved(caller, asset, "created", input);
            });
        }
        // The file is the caller's own.
        return outcome(created, wait, true);
    }

    /** Reads an asset again, as {@link #create} or {@link #update} would have given it after a longer wait. */
    public AssetCard outcome(Caller caller, AssetKind kind, AssetCard asked) {
        return judged(
                catalog.own(caller.require(Scope.AVATARS_WRITE), kind, asked.id()),
                asked.jobId() != null,
                asked.visibility() != Visibility.PRIVATE,
                asked.version() == 1 || caller.can(Scope.AVATARS_READ));
    }

    /** Waits for processing, and refuses if the licence that it found kept the request from taking effect. */
    private AssetCard outcome(Entry asked, Wait wait, boolean mayRead) {
        return judged(catalog.settled(asked, wait), asked.jobId() != null, asked.shared(), mayRead);
    }

    private AssetCard judged(Entry settled, boolean processed, boolean askedShared, boolean mayRead) {
        Failure failure = settled.failure();
        if (processed && failure != null && failure.code().equals(ErrorCode.LICENSE_RESTRICTED.name())) {
            throw new Refusal(ErrorCode.LICENSE_RESTRICTED, failure.message());
        }
        if (askedShared
                && !settled.shared()
                && settled.derived() != null
                && settled.derived().licenseRestricted()) {
            throw new Refusal(
                    ErrorCode.LICENSE_RESTRICTED,
                    "The model was stored as " + settled.id() + " but kept private: its " + Shelf.LICENSE_ADVICE
                            + " and the visibility to PATCH " + settled.kind().path(settled.id()) + ".");
        }
        return catalog.card(settled, mayRead);
    }

    /** Changes an asset. A file, sent or named, becomes its next version. */
    public AssetCard update(
            Caller caller,
            AssetKind kind,
            String id,
            AssetInput input,
            @Nullable ReceivedFile sent,
            Precondition precondition,
            Wait wait) {
        String workspaceId = caller.require(Scope.AVATARS_WRITE);
        check(caller, kind, input, sent);
        if (sent == null && !input.namesFile()) {
            return outcome(
                    transactions.in(workspaceId, () -> describe(caller, kind, id, input, precondition)),
                    wait,
                    caller.can(Scope.AVATARS_READ));
        }
        Entry updated;
        try (ReceivedFile file = sent != null ? sent : receive(caller, kind, id, input)) {
            Original original = processing.store(workspaceId, file, input.checksumSha256());
            updated = transactions.in(workspaceId, () -> {
                quota.requireRoom(workspaceId, null, file.size());
                presigned.consume(file);
                Asset asset = shelf.lock(kind, id);
                precondition.check(asset.revision());
                boolean wasHandedOut = asset.isHandedOut();
                shelf.describe(asset, input);
                // Published together with its successor, the old version is served until that one is ready.
                if (input.acknowledges() && !wasHandedOut && asset.isHandedOut()) {
                    shelf.served(asset).ifPresent(AssetVersion::acknowledgeLicense);
                }
                shelf.requireLicense(asset);
                processing.begin(asset, original, input.acknowledges());
                return saved(caller, asset, "version_added", input);
            });
        }
        return outcome(updated, wait, caller.can(Scope.AVATARS_READ));
    }

    private Entry describe(Caller caller, AssetKind kind, String id, AssetInput input, Precondition precondition) {
        // Slugs are chosen under the workspace's lock.
        plans.lock(caller.require(Scope.AVATARS_WRITE));
        Asset asset = shelf.lock(kind, id);
        precondition.check(asset.revision());
        shelf.describe(asset, input);
        if (input.acknowledges()) {
            shelf.served(asset).ifPresent(AssetVersion::acknowledgeLicense);
            shelf.latest(asset).acknowledgeLicense();
        }
        shelf.requireLicense(asset);
        return saved(caller, asset, "updated", input);
    }

    private void check(Caller caller, AssetKind kind, AssetInput input, @Nullable ReceivedFile sent) {
        input.check(kind);
        if (sent != null && input.namesFile()) {
            throw Refusal.invalid("file", "cannot be sent together with storage_key or url");
        }
        shelf.checkAccessories(caller, input);
    }

    private ReceivedFile receive(Caller caller, AssetKind kind, @Nullable String id, AssetInput input) {
        FileLimit limit = admit(caller, kind, id, 1);
        String url = input.url();
        return url != null
                ? receiver.fromUrl(url.strip(), limit)
                : receiver.fromStorageKey(
                        caller.require(Scope.AVATARS_WRITE), Objects.requireNonNull(input.storageKey()), limit);
    }

    private Entry saved(Caller caller, Asset asset, String action, AssetInput input) {
        shelf.save(asset);
        Entry entry = catalog.own(asset.workspaceId(), asset.kind(), asset.id());
        audit.record(
                caller,
                asset.kind() + "." + action,
                asset.id(),
                entry.visibility() + (input.acknowledges() ? ", licence acknowledged" : ""));
        return entry;
    }

    static String nameOf(String filename, AssetKind kind) {
        String stem = filename.replaceFirst("\\.\\w{1,5}$", "").strip();
        return stem.isEmpty() ? "Untitled " + kind : stem;
    }
}
