package dev.maquette.api.brain;

import dev.maquette.api.agent.AgentId;
import dev.maquette.api.files.FileAnswer;
import dev.maquette.api.http.Metered;
import dev.maquette.api.http.Ok;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.skill.BundleFiles;
import dev.maquette.domain.skill.SkillCard;
import dev.maquette.domain.skill.SkillInput;
import dev.maquette.domain.skill.Skills;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

/** An agent's skills. */
@RestController
@RequestMapping("/api/agents/{id}/skills")
@Tag(
        name = "Skills",
        description = "Bundles of instructions and tools. The tools run in the visitor's browser or at your endpoint.")
class SkillController {
    private static final String NAME = "The skill's name.";

    private final Skills skills;

    SkillController(Skills skills) {
        this.skills = skills;
    }

    @Schema(description = "A skill's files.")
    record SkillForm(
            @Schema(
                    type = "string",
                    format = "binary",
                    description = "A ZIP; or, repeated, `SKILL.md`, `tools.json` and `handlers.js`.")
            String file,

            @Schema(description = "If given, a bundle with another hash is refused.") @Nullable
            String sha256,

            @Schema(description = "Your endpoint for its tools.") @Nullable
            String endpointUrl) {}

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.PLAN_LIMIT})
    @Operation(
            operationId = "installSkill",
            summary = "Install a skill",
            description = "It takes the place of one with the same name. A URL must pass the agent's `skill_policy`.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content = {
                                @Content(
                                        mediaType = MediaType.MULTIPART_FORM_DATA_VALUE,
                                        schema = @Schema(implementation = SkillForm.class)),
                                @Content(
                                        mediaType = MediaType.APPLICATION_JSON_VALUE,
                                        schema = @Schema(implementation = SkillInput.class))
                            }))
    SkillCard install(Caller caller, @AgentId @PathVariable String id, @RequestBody SkillInput input) {
        return skills.install(caller, id, input, null);
    }

    @Hidden
    @PostMapping(consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    @ResponseStatus(HttpStatus.CREATED)
    @Access(Scope.AGENTS_WRITE)
    SkillCard installFromForm(
            Caller caller,
            @PathVariable String id,
            @RequestParam List<MultipartFile> file,
            @RequestParam(required = false) @Nullable String sha256,
            @RequestParam(name = "endpoint_url", required = false) @Nullable String endpointUrl)
            throws IOException {
        BundleFiles files = new BundleFiles();
        for (MultipartFile part : file) {
            try (InputStream content = part.getInputStream()) {
                files.add(String.valueOf(part.getOriginalFilename()), content);
            }
        }
        return skills.install(
                caller, id, new SkillInput(null, null, null, null, filled(sha256), filled(endpointUrl)), files);
    }

    @GetMapping
    @Access(value = Scope.AGENTS_READ, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "listSkills",
            summary = "List skills",
            description = "Gives all of an agent's skills, whole.")
    Skills.SkillList list(Caller caller, @AgentId @PathVariable String id) {
        return skills.list(caller, id);
    }

    @DeleteMapping("/{name}")
    @Access(value = Scope.AGENTS_WRITE, refusals = ErrorCode.AGENT_NOT_FOUND)
    @Operation(
            operationId = "removeSkill",
            summary = "Remove a skill",
            description = "Its endpoint's secret goes with it.")
    Ok remove(
            Caller caller, @AgentId @PathVariable String id, @Parameter(description = NAME) @PathVariable String name) {
        skills.remove(caller, id, name);
        return Ok.OK;
    }

    @GetMapping("/{name}/handlers.js")
    @Metered(Metered.Traffic.MEDIA)
    @Access(
            value = Scope.AGENTS_WRITE,
            refusals = {ErrorCode.AGENT_NOT_FOUND, ErrorCode.EMBED_POLICY_DENIED})
    @Operation(
            operationId = "downloadSkillHandlers",
            summary = "Download a skill's browser code",
            description = "For whoever may chat, visitors included. Run it only in a sandboxed frame or worker.")
    @ApiResponse(
            responseCode = "200",
            description = "The code, as plain text.",
            content = @Content(mediaType = "text/plain", schema = @Schema(type = "string")))
    void handlers(
            Caller caller,
            @AgentId @PathVariable String id,
            @Parameter(description = NAME) @PathVariable String name,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        FileAnswer.send(skills.handlers(caller, id, name, request.getHeader(HttpHeaders.ORIGIN)), request, response);
    }

    /** A browser sends the fields that were left empty too. */
    private static @Nullable String filled(@Nullable String field) {
        return field == null || field.isEmpty() ? null : field;
    }
}
