-- The request that caused a job, so that the worker's log and trace name it.
alter table job add column request_id text, add column traceparent text;

-- The whole instance's open jobs, as counts alone. A job that waits for a retry is as old as its latest attempt.
create function queue_load(at timestamptz)
    returns table (lane text, open bigint, waiting bigint, oldest_seconds double precision)
    language sql stable security definer set search_path = public, pg_temp as $$
    select lane, count(*), count(*) filter (where status = 'QUEUED'),
        greatest(0, extract(epoch from at - min(coalesce(started_at, created_at)) filter (where status = 'QUEUED')))
    from job where finished_at is null group by lane
$$;
