-- No row refers to the sound of a lip-synced render, so it is spared for as long as its job waits or runs.
-- A backup holds the lock from before its snapshot until it has copied the last file, and no blob is purged meanwhile.
create or replace function due_blobs(at timestamptz) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select workspace_id, id from blob where reference_count = 0 and held_until < at
      and not exists (select from job where job.workspace_id = blob.workspace_id and job.finished_at is null
                        and strpos(job.payload, blob.sha256) > 0)
      and not exists (select from pg_locks
                      where locktype = 'advisory' and objsubid = 1 and objid = hashtext('maquette.backup')::oid
                        and database = (select oid from pg_database where datname = current_database()))
$$;
