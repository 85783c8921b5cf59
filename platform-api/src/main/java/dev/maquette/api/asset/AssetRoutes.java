package dev.maquette.api.asset;

import dev.maquette.api.files.FileAnswer;
import dev.maquette.api.files.GivesFile;
import dev.maquette.api.files.LinkToken;
import dev.maquette.api.http.Metered;
import dev.maquette.api.http.Ok;
import dev.maquette.api.idempotency.RecoversAnswers;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.asset.AssetCard;
import dev.maquette.domain.asset.AssetFile;
import dev.maquette.domain.asset.AssetInput;
import dev.maquette.domain.asset.AssetKind;
import dev.maquette.domain.asset.AssetPage;
import dev.maquette.domain.asset.Copies;
import dev.maquette.domain.asset.Downloads;
import dev.maquette.domain.asset.Intake;
import dev.maquette.domain.asset.Library;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Paging;
import dev.maquette.domain.request.Precondition;
import dev.maquette.domain.upload.PresignedUploads;
import dev.maquette.domain.upload.ReceivedFile;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.multipart.MultipartFile;

/**
 * The routes that avatars and animations share. {@link KindInDocs} writes the kind in place of "Asset" and "asset" in
 * each operation's id and texts.
 */
abstract class AssetRoutes implements RecoversAnswers {

    private static final String FORM = MediaType.MULTIPART_FORM_DATA_VALUE;
    private static final String JSON = MediaType.APPLICATION_JSON_VALUE;

    private final AssetKind kind;
    private final UseCases uses;

    /** What the routes call. */
    @Component
    record UseCases(Library library, Intake intake, Copies copies, Downloads downloads, AssetForm form) {}

    AssetRoutes(AssetKind kind, UseCases uses) {
        this.kind = kind;
        this.uses = uses;
    }

    AssetPage page(Caller caller, AssetFilter filter, Paging paging) {
        return uses.library().list(caller, kind, filter.query(), paging);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            value = Scope.AVATARS_WRITE,
            refusals = {ErrorCode.PLAN_LIMIT, ErrorCode.CONFLICT, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "createAsset",
            summary = "Upload an asset",
            description = "Takes the file as multipart, or JSON that names it by `storage_key` or `url`. The asset is "
                    + "`processing` until a worker has read it, and then `ready` or `failed`. If its VRM licence turns "
                    + "out to forbid the visibility, it is kept private, and a caller who waited gets 409.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content = {
                                @Content(mediaType = FORM, schema = @Schema(implementation = AssetForm.Fields.class)),
                                @Content(mediaType = JSON, schema = @Schema(implementation = AssetInput.class))
                            }))
    AssetCard create(Caller caller, @RequestBody AssetInput input, Wait wait) {
        return uses.intake().create(caller, kind, input, null, wait);
    }

    @Hidden
    @PostMapping(consumes = FORM)
    @ResponseStatus(HttpStatus.CREATED)
    @Access(Scope.AVATARS_WRITE)
    AssetCard createFromForm(Caller caller, @RequestParam MultipartFile file, HttpServletRequest form, Wait wait)
            throws IOException {
        AssetInput input = uses.form().input(form);
        try (ReceivedFile sent = uses.form().receive(caller, kind, null, file)) {
            return uses.intake().create(caller, kind, input, sent, wait);
        }
    }

    @PostMapping("/presign")
    @Access(value = Scope.AVATARS_WRITE, refusals = ErrorCode.PLAN_LIMIT)
    @Operation(
            operationId = "presignAsset",
            summary = "Presign an asset's upload",
            description = "Gives a URL to PUT the file to. Then create the asset with the `storage_key`.")
    PresignedUploads.Ticket presign(Caller caller, @RequestBody Intake.Announcement file) {
        return uses.intake().presign(caller, kind, null, file);
    }

    @PostMapping("/{id}/presign")
    @Access(value = Scope.AVATARS_WRITE, refusals = ErrorCode.PLAN_LIMIT)
    @Operation(
            operationId = "presignAssetVersion",
            summary = "Presign an asset's next version",
            description = "Gives a URL to PUT the file to. Then PATCH the asset with the `storage_key`.")
    PresignedUploads.Ticket presignVersion(
            Caller caller, @AssetId @PathVariable String id, @RequestBody Intake.Announcement file) {
        return uses.intake().presign(caller, kind, id, file);
    }

    @GetMapping("/{id}")
    @Access(value = Scope.AVATARS_READ, anonymous = true)
    @Operation(
            operationId = "getAsset",
            summary = "Read an asset",
            description = "Gives one of your workspace's, or anyone's that is ready and public or unlisted.")
    AssetCard get(Caller caller, @AssetId @PathVariable String id, Wait wait) {
        return uses.library().get(caller, kind, id, wait);
    }

    @PatchMapping("/{id}")
    @Access(
            value = Scope.AVATARS_WRITE,
            refusals = {ErrorCode.PLAN_LIMIT, ErrorCode.CONFLICT, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "updateAsset",
            summary = "Change an asset",
            description = "Sets the given members. A `storage_key` or `url` becomes the next version; the current one "
                    + "is served until that is ready, and stays if it fails.")
    AssetCard update(
            Caller caller,
            @AssetId @PathVariable String id,
            @RequestBody AssetInput input,
            Precondition precondition,
            Wait wait) {
        return uses.intake().update(caller, kind, id, input, null, precondition, wait);
    }

    @DeleteMapping("/{id}")
    @Access(Scope.AVATARS_DELETE)
    @Operation(
            operationId = "deleteAsset",
            summary = "Delete an asset",
            description = "Takes all its URLs down and frees its quota at once. Its files are purged after seven days.")
    Ok delete(Caller caller, @AssetId @PathVariable String id, Precondition precondition) {
        uses.library().delete(caller, kind, id, precondition);
        return Ok.OK;
    }

    @PostMapping("/{id}/copy")
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            value = {Scope.AVATARS_READ, Scope.AVATARS_WRITE},
            refusals = {ErrorCode.PLAN_LIMIT, ErrorCode.CONFLICT, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "copyAsset",
            summary = "Copy an asset",
            description = "Copies one that you can see into your workspace, with its files. The copy is ready at once, "
                    + "is private unless you say otherwise, and outlives its source.")
    AssetCard copy(
            Caller caller,
            @AssetId @PathVariable String id,
            @RequestBody(required = false) @Nullable AssetInput input) {
        return uses.copies().copy(caller, kind, id, Objects.requireNonNullElse(input, AssetInput.NOTHING));
    }

    @GetMapping("/{id}/versions")
    @Access(Scope.AVATARS_READ)
    @Operation(
            operationId = "listAssetVersions",
            summary = "List an asset's versions",
            description = "Lists every file that was uploaded for it and is still kept, newest first.")
    Library.Versions versions(Caller caller, @AssetId @PathVariable String id, Paging paging) {
        return uses.library().versions(caller, kind, id, paging);
    }

    @PostMapping(path = "/{id}/versions", consumes = FORM)
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            value = Scope.AVATARS_WRITE,
            refusals = {ErrorCode.PLAN_LIMIT, ErrorCode.CONFLICT, ErrorCode.LICENSE_RESTRICTED})
    @Operation(
            operationId = "uploadAssetVersion",
            summary = "Upload an asset's next version",
            description = "As PATCH with a `storage_key`, with the file sent as multipart.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content =
                                    @Content(
                                            mediaType = FORM,
                                            schema = @Schema(implementation = AssetForm.Fields.class))))
    AssetCard addVersion(
            Caller caller,
            @AssetId @PathVariable String id,
            @Parameter(hidden = true) @RequestParam MultipartFile file,
            HttpServletRequest form,
            Precondition precondition,
            Wait wait)
            throws IOException {
        AssetInput input = uses.form().input(form);
        try (ReceivedFile sent = uses.form().receive(caller, kind, id, file)) {
            return uses.intake().update(caller, kind, id, input, sent, precondition, wait);
        }
    }

    @DeleteMapping("/{id}/versions/{version}")
    @Access(value = Scope.AVATARS_DELETE, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "deleteAssetVersion",
            summary = "Delete an asset's old version",
            description = "Frees the storage of a version that is neither the current nor the newest.")
    Ok deleteVersion(
            Caller caller,
            @AssetId @PathVariable String id,
            @Parameter(description = "The version's number.", example = "1") @PathVariable int version) {
        uses.library().deleteVersion(caller, kind, id, version);
        return Ok.OK;
    }

    @GetMapping("/{id}/model.glb")
    @Metered(Metered.Traffic.MEDIA)
    @Access(value = Scope.AVATARS_READ, anonymous = true, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "downloadAssetModel",
            summary = "Download an asset's model",
            description = "Gives one self-contained GLB, whatever was uploaded. VRM and VRMA data are kept.")
    @GivesFile(as = GivesFile.GLB, holding = "The model.")
    void model(
            Caller caller,
            @AssetId @PathVariable String id,
            @LinkToken @RequestParam(required = false) @Nullable String token,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        FileAnswer.send(uses.downloads().file(caller, kind, id, AssetFile.MODEL, token), request, response);
    }

    @GetMapping("/{id}/original")
    @Metered(Metered.Traffic.MEDIA)
    @Access(value = Scope.AVATARS_READ, anonymous = true)
    @Operation(
            operationId = "downloadAssetOriginal",
            summary = "Download an asset's uploaded file",
            description = "Gives the current version's bytes exactly as they were uploaded.")
    @GivesFile(as = "*/*", holding = "The file, with the type that its content shows.")
    void original(
            Caller caller, @AssetId @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FileAnswer.send(uses.downloads().file(caller, kind, id, AssetFile.ORIGINAL, null), request, response);
    }

    @GetMapping("/{id}/validation")
    @Metered(Metered.Traffic.MEDIA)
    @Access(value = Scope.AVATARS_READ, anonymous = true, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "getAssetValidation",
            summary = "Read an asset's validation",
            description = "Gives what `maquette validate --json` says of the uploaded file. Codes and pointers are the "
                    + "Khronos validator's where it has one.")
    @ApiResponse(
            responseCode = "200",
            description = "The report.",
            content = @Content(mediaType = JSON, schema = @Schema(implementation = ValidationShape.class)))
    void validation(
            Caller caller, @AssetId @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FileAnswer.send(uses.downloads().file(caller, kind, id, AssetFile.VALIDATION, null), request, response);
    }

    @GetMapping("/{id}/inspection")
    @Metered(Metered.Traffic.MEDIA)
    @Access(value = Scope.AVATARS_READ, anonymous = true, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "getAssetInspection",
            summary = "Read an asset's inspection",
            description = "Gives what `maquette inspect --json` says: counts, clips, materials, textures, bounds, the "
                    + "rig, expressions, the licence and a performance rank.")
    @ApiResponse(
            responseCode = "200",
            description = "The report.",
            content = @Content(mediaType = JSON, schema = @Schema(implementation = InspectionShape.class)))
    void inspection(
            Caller caller, @AssetId @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FileAnswer.send(uses.downloads().file(caller, kind, id, AssetFile.INSPECTION, null), request, response);
    }

    @Override
    public Object recover(Caller caller, String createdId, Wait wait) {
        return uses.library().get(caller, kind, createdId, wait);
    }
}
