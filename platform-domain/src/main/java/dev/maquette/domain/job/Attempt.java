package dev.maquette.domain.job;

import dev.maquette.domain.monitoring.Origin;
import java.time.Duration;

/**
 * One worker's turn at a job. It can change the job only while the row still holds its number and claim.
 *
 * @param claim the queue's version of the execution when this worker picked it
 * @param waited from the job's creation until this attempt began
 */
public record Attempt(
        String workspaceId,
        String jobId,
        JobKind kind,
        int number,
        long claim,
        String payloadJson,
        Origin origin,
        Duration waited) {

    public <T> T payload(Class<T> type) {
        return JobTable.JSON.readValue(payloadJson, type);
    }
}
