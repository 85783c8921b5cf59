-- Neither avatar_id nor agent_id has a foreign key: a widget outlives both, and says that it has nothing to show.
create table widget (
    id           text primary key,
    workspace_id text        not null references workspace,
    type         text        not null,
    name         text        not null,
    description  text        not null,
    visibility   text        not null check (visibility in ('PRIVATE', 'UNLISTED', 'PUBLIC')),
    avatar_id    text,
    agent_id     text,
    config       text        not null,
    origins      text        not null,
    revision     bigint      not null,
    created_at   timestamptz not null,
    updated_at   timestamptz not null,
    deleted_at   timestamptz,
    unique (workspace_id, id),
    check (avatar_id is not null or agent_id is not null)
);
create index on widget (workspace_id, created_at desc) where deleted_at is null;
create index on widget (deleted_at) where deleted_at is not null;
call confine_to_workspace('widget');

create function workspace_of_widget(wanted text) returns setof text
    language sql stable security definer set search_path = public, pg_temp as $$
    select g.workspace_id from widget g join workspace w on w.id = g.workspace_id
    where g.id = wanted and g.deleted_at is null and w.suspended_at is null and w.deleted_at is null
$$;

create function due_widgets(at timestamptz) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select workspace_id, id from widget where deleted_at < at - interval '7 days'
$$;

-- One row a view, until a sweep adds it to widget_day. A foreign key would lock the widget's row for each of them.
create table widget_view (
    workspace_id text        not null,
    widget_id    text        not null,
    -- A host, or '' for none.
    referrer     text        not null,
    seen_at      timestamptz not null
);
create index on widget_view (widget_id);
call confine_to_workspace('widget_view');

create table widget_day (
    workspace_id text   not null,
    widget_id    text   not null,
    day          date   not null,
    referrer     text   not null,
    views        bigint not null,
    primary key (workspace_id, widget_id, day, referrer),
    foreign key (workspace_id, widget_id) references widget (workspace_id, id) on delete cascade
);
call confine_to_workspace('widget_day');

create function due_widget_views(at timestamptz) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select distinct workspace_id, widget_id from widget_view where seen_at < at - interval '1 minute'
$$;
