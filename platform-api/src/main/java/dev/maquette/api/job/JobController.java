package dev.maquette.api.job;

import dev.maquette.api.http.Metered;
import dev.maquette.api.http.Ok;
import dev.maquette.api.openapi.Access;
import dev.maquette.domain.access.Caller;
import dev.maquette.domain.access.Scope;
import dev.maquette.domain.job.Job;
import dev.maquette.domain.job.JobStatus;
import dev.maquette.domain.job.Jobs;
import dev.maquette.domain.job.Wait;
import dev.maquette.domain.request.ErrorCode;
import dev.maquette.domain.request.Inputs;
import dev.maquette.domain.request.Paging;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Jobs. */
@RestController
@RequestMapping("/api/jobs")
@Tag(name = "Jobs", description = "Work that workers do: processing uploads, rendering and optimizing.")
class JobController {

    private final Jobs jobs;

    JobController(Jobs jobs) {
        this.jobs = jobs;
    }

    @GetMapping
    @Access(Scope.AVATARS_READ)
    @Operation(
            operationId = "listJobs",
            summary = "List jobs",
            description = "Lists the workspace's open jobs and those of the last seven days, newest first.")
    Jobs.Page list(
            Caller caller,
            @Parameter(
                            description = "Only jobs with this status.",
                            example = "running",
                            schema = @Schema(implementation = JobStatus.class))
                    @RequestParam(required = false)
                    @Nullable
                    String status,
            Paging paging) {
        return jobs.list(caller, Inputs.choice("status", JobStatus.class, status), paging);
    }

    @GetMapping("/{id}")
    @Metered(Metered.Traffic.MEDIA)
    @Access(Scope.AVATARS_READ)
    @Operation(
            operationId = "getJob",
            summary = "Read a job",
            description = "Gives the job's status and progress, and once it has ended its result or error.")
    Job get(Caller caller, @JobId @PathVariable String id, Wait wait) {
        return jobs.get(caller, id, wait);
    }

    @DeleteMapping("/{id}")
    @Access(value = Scope.AVATARS_WRITE, refusals = ErrorCode.CONFLICT)
    @Operation(
            operationId = "cancelJob",
            summary = "Cancel a job",
            description = "Stops a queued or running job. One that has succeeded or failed cannot be cancelled.")
    Ok cancel(Caller caller, @JobId @PathVariable String id) {
        jobs.cancel(caller, id);
        return Ok.OK;
    }
}
