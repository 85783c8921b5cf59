// The cluster under load, and the means to catch it at a chosen moment without counting on time.
import { startCluster } from "../support/cluster.mjs";
import { until } from "../support/processes.mjs";
import { Ledger } from "./ledger.mjs";
import { startLoad, startRender } from "./load.mjs";
import { Tenant } from "./tenant.mjs";

/** The jobs of a workspace in this table are not due until it is released. */
const HOLDING = `
  create table witness.held (workspace_id text primary key);
  create function witness.hold() returns trigger language plpgsql security definer as $$ begin
    if convert_from(new.task_data, 'UTF8')::json ->> 'workspace_id' in (table witness.held) then
      new.execution_time = new.execution_time + interval '1 day';
    end if;
    return new;
  end $$;
  create trigger hold before insert on queue_still for each row execute function witness.hold();`;

export class Scene {
  /** What was measured, as `{ what, value, unit, most }`. Only the long form holds a value to its `most`. */
  figures = [];

  /** `outageSeconds` is how long a store stays away at least; `pauseMs` is the load's. */
  static async start({ outageSeconds, pauseMs, settings }) {
    const cluster = await startCluster({
      smallDisks: true,
      settings: { TRUSTED_PROXIES: "127.0.0.1", DRAIN_NOTICE_SECONDS: 3, DRAIN_SECONDS: 40, ...settings },
    });
    const scene = Object.assign(new Scene(), { cluster, outageSeconds, ledger: new Ledger(cluster) });
    try {
      await scene.ledger.open();
      await cluster.postgres.execute(`${HOLDING} update plan set requests_per_minute = 100000`);
      scene.tenant = await scene.newTenant();
      scene.stopLoad = await startLoad(await scene.newTenant(), pauseMs);
      return scene;
    } catch (error) {
      await cluster.stop();
      throw error;
    }
  }

  newTenant() {
    return Tenant.register(this.cluster, this.ledger);
  }

  sql(query) {
    return this.cluster.postgres.sql(query);
  }

  async exists(query) {
    return (await this.sql(`select 1 ${query} limit 1`)).length > 0;
  }

  measure(what, value, unit, most) {
    this.figures.push({ what, value, unit, most });
  }

  /** Gives a new tenant whose stills and uploads wait in the queue until its `release()`. */
  async heldTenant() {
    const tenant = await this.newTenant();
    const { postgres } = this.cluster;
    await postgres.execute(`insert into witness.held values ('${tenant.workspaceId}')`);
    const release = () =>
      postgres.execute(`
        delete from witness.held where workspace_id = '${tenant.workspaceId}';
        update queue_still set execution_time = execution_time - interval '1 day'
        where execution_time > now() + '1 hour' and task_instance in (select id from job where workspace_id = '${tenant.workspaceId}')`);
    const hasJob = () => until("its job is queued", () => this.exists(`from job where workspace_id = '${tenant.workspaceId}'`));
    return Object.assign(tenant, { release, hasJob });
  }

  /**
   * Starts a turntable, and calls `strike(worker)` while that worker is in the middle of it: a lock on the job's row holds
   * the worker in a report of progress. Gives the job's id and the worker.
   */
  async midRender(strike, parameters = { size: 128, frames: 60 }) {
    const { postgres, workers } = this.cluster;
    const id = await startRender(this.tenant, "avtr_starter", { format: "gif", turntable: true, ...parameters });
    const lock = postgres
      .execute(
        `set application_name = '${id}';
        do $$ begin
          while exists (select from job where id = '${id}' and status = 'QUEUED') loop perform pg_sleep(0.01); end loop;
          while exists (select from job where id = '${id}' and progress = 0) loop perform pg_sleep(0.01); end loop;
          perform from job where id = '${id}' and progress < 0.6 for update;
          if found then perform pg_sleep(300); end if;
        end $$`,
      )
      .then(
        () => (lock.missed = true),
        () => undefined,
      );
    const locker = `select pid from pg_stat_activity where application_name = '${id}'`;
    await until("the worker is held", () => lock.missed || this.exists(`from pg_stat_activity where (${locker}) = any (pg_blocking_pids(pid))`));
    if (lock.missed) return this.midRender(strike, { ...parameters, frames: parameters.frames * 2 });

    const [{ picked_by }] = await this.sql(`select picked_by from queue_long where task_instance = '${id}'`);
    const worker = workers.find(({ pid }) => picked_by === `worker-${pid}`);
    try {
      await strike(worker);
    } finally {
      await this.sql(`select pg_terminate_backend((${locker}))`);
    }
    return { id, worker };
  }

  /** Stops the load, waits for the queue to empty, and gives the ledger's findings. */
  async audit() {
    await this.stopLoad();
    // A fault that failed may have left its jobs held.
    await this.cluster.postgres.execute("update queue_still set execution_time = now() where execution_time > now() + '1 hour'");
    await until("every job has ended", async () => !(await this.exists("from job where finished_at is null")));
    return this.ledger.compare();
  }

  async stop() {
    this.stopLoad();
    await this.cluster.stop();
  }
}
