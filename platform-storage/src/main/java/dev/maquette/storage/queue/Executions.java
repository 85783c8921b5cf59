package dev.maquette.storage.queue;

import com.github.kagkarlsson.scheduler.serializer.Serializer;
import com.github.kagkarlsson.scheduler.task.TaskDescriptor;
import dev.maquette.domain.job.Lane;
import java.time.Clock;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** How a job looks in db-scheduler's tables: the instance is the job's id, and the data names its workspace. */
final class Executions {

    static final TaskDescriptor<Owner> JOB = TaskDescriptor.of("job", Owner.class);

    /** The instance is a delivery's id. A trigger on {@code webhook_delivery} makes these. */
    static final TaskDescriptor<Owner> WEBHOOK = TaskDescriptor.of("webhook", Owner.class);

    /** The instance is a chore's name. */
    static final TaskDescriptor<Void> CHORE = TaskDescriptor.of("chore");

    static final Serializer JSON = new Serializer() {
        @Override
        public byte[] serialize(@Nullable Object data) {
            return JsonMapper.shared().writeValueAsBytes(data);
        }

        @Override
        public <T> T deserialize(Class<T> type, byte[] bytes) {
            return JsonMapper.shared().readValue(bytes, type);
        }
    };

    record Owner(
            @com.fasterxml.jackson.annotation.JsonProperty("workspace_id")
            String workspaceId) {}

    private Executions() {}

    static String table(Lane lane) {
        return "queue_" + lane.name().toLowerCase(Locale.ROOT);
    }

    /** A time that has passed on every worker's clock, so that one running behind ours does not make a job wait. */
    static Instant atOnce() {
        return Clock.systemUTC().instant().minusSeconds(60);
    }
}
