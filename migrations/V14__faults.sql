-- A job that was queued without waiting for the disk, because no client was given its id, also ends that way.
alter table job add column lazy boolean not null default false;
-- When an outage first sent the job back to the queue.
alter table job add column postponed_since timestamptz;

-- Counts the other open jobs of the current workspace in a lane. Those who ask take turns until they commit, or a burst
-- would see an empty queue, and all of it would get the priority of a first job.
create function job_backlog(job_id text, in_lane text, of_strangers boolean) returns integer language plpgsql as $$
begin
    perform pg_advisory_xact_lock(hashtextextended('jobs ' || current_workspace() || ' ' || in_lane, 0));
    return (select count(*) from job
            where finished_at is null and lane = in_lane and anonymous = of_strangers and id <> job_id);
end $$;

-- An open job never leaves the queue. A crash of Postgres can undo a worker's claim, and that worker, fenced out, would
-- take the job for ended. The row stays picked instead, and is offered again when its heartbeat is missed.
create function keep_open_job_queued() returns trigger
    language plpgsql security definer set search_path = public, pg_temp as $$
begin
    return case when exists (select from job where id = old.task_instance and finished_at is null) then null else old end;
end $$;
create trigger keep_open_job before delete on queue_still for each row execute function keep_open_job_queued();
create trigger keep_open_job before delete on queue_long for each row execute function keep_open_job_queued();

-- A running request keeps moving this on. Once it has passed, a repeat may take the key over.
alter table idempotent_request add column held_until timestamptz not null default now();
