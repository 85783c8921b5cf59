-- Every table that holds a workspace's rows, each before those that it refers to. Export and erasure go by this, so a
-- later migration's table is in both from the start.
create function workspace_tables() returns setof text language sql stable as $$
    with recursive own as (
        select c.oid, c.relname::text as name from pg_class c join pg_attribute a on a.attrelid = c.oid
        where c.relnamespace = 'public'::regnamespace and c.relkind in ('r', 'p') and not c.relispartition
          and a.attname = 'workspace_id'
    ), chain (oid, path) as (
        select oid, array[oid] from own
        union all
        select k.conrelid, path || k.conrelid from chain join pg_constraint k on k.confrelid = chain.oid
        where k.conrelid <> all (path))
    select name from own join chain using (oid) group by name order by max(cardinality(path)) desc, name
$$;

comment on column memory.words is 'Not exported: an index of the content.';
comment on column memory.vectors is 'Not exported: an index of the content.';
comment on column oauth_grant.code_challenge is 'Not exported: part of a credential.';
comment on column render.content is 'Not exported: the sweep is about to make it a file.';

-- The moment of deletion. Keys, tokens, clients and invitations go with the members; whatever is public looks at
-- deleted_at. The rest is left to the sweep.
create procedure close_workspace(closed text, at timestamptz) language sql as $$
    update workspace set deleted_at = at where id = closed;
    delete from membership where workspace_id = closed;
    delete from webhook where workspace_id = closed;
    update upload set used = true where workspace_id = closed;
$$;

-- They stay due until their files have gone, so a run takes less than a full batch.
create index on workspace (deleted_at) where deleted_at is not null;
create function due_workspaces(at timestamptz) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select id, id from workspace where deleted_at is not null order by random() limit 500
$$;

-- Deletes some of the current workspace's rows from a table, and only if that workspace is deleted. It is a definer
-- because the serving role may not touch the audit record.
create function erase_rows(wanted text) returns bigint
    language plpgsql security definer set search_path = public, pg_temp as $$
declare
    erased bigint;
begin
    if wanted not in (select workspace_tables())
        or not exists (select from workspace where id = current_workspace() and deleted_at is not null) then
        raise insufficient_privilege using message = 'Only the rows of a deleted workspace are erased';
    end if;
    begin
        execute format('delete from %1$I where workspace_id = $1
                        and ctid = any (array(select ctid from %1$I where workspace_id = $1 limit 2000))', wanted)
            using current_workspace();
        get diagnostics erased = row_count;
    exception when foreign_key_violation then
        -- Rows that refer to each other must go together.
        execute format('delete from %I where workspace_id = $1', wanted) using current_workspace();
        get diagnostics erased = row_count;
    end;
    return erased;
end $$;

create or replace function refuse_change() returns trigger language plpgsql as $$
begin
    if tg_op = 'DELETE' and exists (select from workspace where id = old.workspace_id and deleted_at is not null) then
        return old;
    end if;
    raise insufficient_privilege using message = tg_table_name || ' is append-only';
end $$;

create index on audit_event (workspace_id, target_id, id);
create index on audit_event (created_at);

-- Whatever it is asked, it spares the last 30 days: a server that was broken into cannot wipe its traces.
create function forget_audit_events(older_than timestamptz) returns bigint
    language sql security definer set search_path = public, pg_temp as $$
    with forgotten as (
        delete from audit_event where id = any (array(
            select id from audit_event where created_at < least(older_than, now() - interval '30 days') limit 5000))
        returning id)
    select count(*) from forgotten
$$;

-- Fresh renders are spared and can keep a workspace due, so a run takes less than a full batch.
create function due_render_caches(most_bytes bigint) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select workspace_id, workspace_id from render group by workspace_id having sum(size_bytes) > most_bytes
    order by random() limit 500
$$;

-- A backup holds this lock from before its snapshot until it has copied the last file, and no blob is purged meanwhile.
create or replace function due_blobs(at timestamptz) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select workspace_id, id from blob where reference_count = 0 and held_until < at
      and not exists (select from pg_locks
                      where locktype = 'advisory' and objsubid = 1 and objid = hashtext('maquette.backup')::oid
                        and database = (select oid from pg_database where datname = current_database()))
$$;
