package dev.maquette.domain.render;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.asset.Model;
import dev.maquette.domain.blob.Download;
import dev.maquette.domain.job.Dispatcher;
import dev.maquette.domain.job.JobKind;
import dev.maquette.domain.job.JobOrder;
import dev.maquette.domain.job.Lane;
import dev.maquette.domain.tenancy.Transactions;
import dev.maquette.protocol.RenderParameters;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/**
 * Pictures that an owner has set up for strangers, such as a widget's card. They can be ordered before anybody waits
 * for them, and as nobody else chooses their parameters they are neither budgeted nor metered.
 */
@Service
public class Posters {
    private static final Caller NOBODY = Caller.anonymous("");

    private final Transactions transactions;
    private final JdbcClient jdbc;
    private final RenderInputs inputs;
    private final RenderCache cache;
    private final Renders renders;
    private final Dispatcher dispatcher;

    Posters(
            Transactions transactions,
            JdbcClient jdbc,
            RenderInputs inputs,
            RenderCache cache,
            Renders renders,
            Dispatcher dispatcher) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        this.inputs = inputs;
        this.cache = cache;
        this.renders = renders;
        this.dispatcher = dispatcher;
    }

    /**
     * Has a worker draw a picture that is not there, behind the work that somebody is waiting for. It joins the
     * caller's transaction. While the queue is long, the picture is left until it is first asked for.
     */
    public void prepare(String workspaceId, Model avatar, RenderParameters parameters) {
        RenderOrder order = inputs.resolve(NOBODY, avatar, parameters, false);
        String key = order.key();
        transactions.run(workspaceId, () -> {
            if (cache.find(key).isEmpty() && strangersJobs() < mostAhead()) {
                dispatcher.submit(new JobOrder(JobKind.RENDER, Lane.STILL, order, key, true));
            }
        });
    }

    /** Gives half of the strangers' queue. A refusal by a full one would undo the transaction that asked. */
    public int mostAhead() {
        return dispatcher.longestStrangerBacklog() / 2;
    }

    /** Gives a picture, which is kept in the workspace that set it up. */
    public Download picture(Caller caller, String workspaceId, Model avatar, RenderParameters parameters) {
        return renders.free(caller, workspaceId, avatar, inputs.resolve(NOBODY, avatar, parameters, false));
    }

    private int strangersJobs() {
        return jdbc.sql("select count(*) from job where finished_at is null and anonymous and lane = ?")
                .param(Lane.STILL.name())
                .query(Integer.class)
                .single();
    }
}
