create table webhook (
    id                         text primary key,
    workspace_id               text        not null references workspace,
    url                        text        not null,
    description                text        not null,
    events                     text[]      not null,
    -- Null while it is enabled.
    disabled_reason            text,
    -- Lost when the instance's secret key is replaced.
    sealed_secret              bytea,
    sealed_previous_secret     bytea,
    previous_secret_expires_at timestamptz,
    revision                   bigint      not null default 0,
    created_at                 timestamptz not null,
    updated_at                 timestamptz not null,
    unique (workspace_id, id),
    check (sealed_secret is not null or disabled_reason is not null)
);
call confine_to_workspace('webhook');

-- One event on its way to one endpoint. Sending it again makes another row, with the same event_id.
create table webhook_delivery (
    id              text primary key,
    number          bigint generated always as identity,
    workspace_id    text        not null,
    webhook_id      text        not null,
    event_id        text        not null,
    type            text        not null,
    occurred_at     timestamptz not null,
    data            text        not null,
    status          text        not null default 'PENDING' check (status in ('PENDING', 'SUCCEEDED', 'FAILED')),
    -- A JSON list of what each attempt met.
    attempts        text        not null default '[]',
    next_attempt_at timestamptz,
    created_at      timestamptz not null,
    foreign key (workspace_id, webhook_id) references webhook (workspace_id, id) on delete cascade
);
create index on webhook_delivery (webhook_id, number);
create index on webhook_delivery (webhook_id, event_id);
create index on webhook_delivery (workspace_id) where status = 'PENDING';
create index on webhook_delivery (created_at);
call confine_to_workspace('webhook_delivery');

-- An id in the form of Ids.next.
create function new_id(prefix text) returns text language sql volatile
    return prefix || '_' || translate(encode(substring(sha256(uuid_send(gen_random_uuid())) for 9), 'base64'), '+/', '-_');

-- Every delivery enters the I/O lane with its row. As with jobs, its priority falls with its workspace's backlog.
create function queue_delivery() returns trigger language plpgsql as $$
begin
    insert into queue_io (task_name, task_instance, task_data, execution_time, priority, picked, version)
    select 'webhook', new.id, convert_to(json_build_object('workspace_id', new.workspace_id)::text, 'UTF8'),
           now() - interval '1 minute', -count(*), false, 1
    from (select from webhook_delivery where workspace_id = new.workspace_id and status = 'PENDING' limit 100) backlog;
    perform pg_notify('maquette_jobs', 'database queue_io');
    return null;
end $$;
create trigger queued after insert on webhook_delivery for each row execute function queue_delivery();

-- The lock passes over an endpoint that is being deleted, whose foreign key would fail the work that caused the event.
create function raise_event(workspace text, event_type text, at timestamptz, event_data json) returns void
    language plpgsql as $$
declare
    event text := new_id('msg');
begin
    insert into webhook_delivery (id, workspace_id, webhook_id, event_id, type, occurred_at, data, next_attempt_at, created_at)
    select new_id('dlvr'), workspace, id, event, event_type, at, event_data, at, at from webhook
    where workspace_id = workspace and disabled_reason is null and event_type = any (events) for key share;
end $$;

create function failure_json(code text, message text) returns json language sql stable
    return case when code is not null then json_build_object('code', code, 'message', message) end;

-- Events come from triggers, so no way of ending a job can forget one, and they cost no round trip.
create function raise_job_ended() returns trigger language plpgsql as $$
begin
    if exists (select from webhook where workspace_id = new.workspace_id) then
        perform raise_event(new.workspace_id, 'job.ended', new.finished_at, json_build_object(
            'id', new.id, 'workspace_id', new.workspace_id, 'kind', lower(new.kind), 'status', lower(new.status),
            'result', new.result::json, 'error', failure_json(new.error_code, new.error_message)));
    end if;
    return null;
end $$;
-- Strangers' renders are left out, or anyone could flood the endpoint.
create trigger ended after update of finished_at on job for each row
    when (old.finished_at is null and new.finished_at is not null and not new.anonymous)
    execute function raise_job_ended();

create function raise_version_settled() returns trigger language plpgsql as $$
begin
    if new.status is distinct from old.status and exists (select from webhook where workspace_id = new.workspace_id) then
        perform raise_event(new.workspace_id, lower(a.kind || '.' || new.status), now(), json_build_object(
            'id', a.id, 'workspace_id', a.workspace_id, 'name', a.name, 'slug', a.slug, 'version', new.number,
            'status', lower(new.status), 'size_bytes', new.size_bytes, 'checksum_sha256', new.original_sha256,
            'failure', failure_json(new.failure_code, new.failure_message)))
        from asset a where a.id = new.asset_id;
    end if;
    return null;
end $$;
create trigger settled after insert or update of status on asset_version for each row
    when (new.status <> 'PROCESSING') execute function raise_version_settled();

create function due_deliveries(at timestamptz) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select workspace_id, id from webhook_delivery where created_at < at - interval '30 days' and status <> 'PENDING'
$$;
