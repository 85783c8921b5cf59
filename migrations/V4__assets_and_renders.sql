create extension if not exists pg_trgm;

-- The owner of the starter avatars and built-in clips. Nobody founded it and nobody is a member.
alter table workspace alter created_by drop not null;
insert into workspace (id, name, plan, created_at) values ('ws_builtin', 'Built in', 'enterprise', now());

create table built_in_release (engine_version text primary key);
comment on table built_in_release is 'No row security: it lists the engine versions whose built-in files are installed.';

create table upload (
    id           text primary key,
    workspace_id text        not null references workspace,
    size_bytes   bigint      not null,
    checksum     text,
    used         boolean     not null default false,
    expires_at   timestamptz not null
);
create index on upload (workspace_id) where not used;
create index on upload (expires_at);
call confine_to_workspace('upload');

create table asset (
    id             text primary key,
    workspace_id   text        not null references workspace,
    kind           text        not null check (kind in ('AVATAR', 'ANIMATION')),
    name           text        not null,
    slug           text        not null,
    description    text        not null,
    tags           text[]      not null,
    visibility     text        not null check (visibility in ('PRIVATE', 'UNLISTED', 'PUBLIC')),
    appearance     text        not null,
    search_text    text        not null,
    -- The newest version, whatever became of it; the newest that has not failed; the newest that is ready.
    latest_version integer     not null,
    shown_version  integer     not null,
    served_version integer,
    revision       bigint      not null,
    created_at     timestamptz not null,
    updated_at     timestamptz not null,
    deleted_at     timestamptz,
    unique (workspace_id, id)
);
create unique index on asset (workspace_id, kind, slug text_pattern_ops) where deleted_at is null;
create index on asset (workspace_id, kind, created_at desc) where deleted_at is null;
create index on asset (kind, created_at desc) where visibility = 'PUBLIC' and deleted_at is null;
create index on asset using gin (search_text gin_trgm_ops);
create index on asset using gin (tags);
create index on asset (deleted_at) where deleted_at is not null;
call confine_to_workspace('asset');

create table asset_version (
    id                   text primary key,
    workspace_id         text        not null,
    asset_id             text        not null,
    number               integer     not null,
    status               text        not null check (status in ('PROCESSING', 'READY', 'FAILED')),
    failure_code         text,
    failure_message      text,
    job_id               text,
    filename             text        not null,
    format               text        not null,
    size_bytes           bigint      not null,
    original_sha256      text        not null,
    model_sha256         text,
    thumbnail_sha256     text,
    validation_sha256    text,
    inspection_sha256    text,
    license_restricted   boolean     not null,
    license_acknowledged boolean     not null,
    created_at           timestamptz not null,
    unique (asset_id, number),
    foreign key (workspace_id, asset_id) references asset (workspace_id, id) on delete cascade
);
create index on asset_version (workspace_id);
call confine_to_workspace('asset_version');
create trigger blob_references after insert or update or delete on asset_version for each row execute function
    count_blob_references('original_sha256', 'model_sha256', 'thumbnail_sha256', 'validation_sha256', 'inspection_sha256');

-- An asset as its workspace sees it: the state of the version being worked on, and the files of the one being served.
create view own_asset with (security_barrier) as
select a.id, a.workspace_id, a.kind, a.name, a.slug, a.description, a.tags, a.visibility, a.appearance, a.revision,
       a.created_at, a.updated_at, shown.number as version, shown.status, shown.size_bytes,
       shown.original_sha256 as checksum_sha256, shown.job_id, latest.failure_code, latest.failure_message,
       served.filename, served.format, served.original_sha256, served.model_sha256, served.thumbnail_sha256,
       served.validation_sha256, served.inspection_sha256, served.license_restricted, served.license_acknowledged
from asset a
join asset_version shown on shown.asset_id = a.id and shown.number = a.shown_version
join asset_version latest on latest.asset_id = a.id and latest.number = a.latest_version
join asset_version served on served.asset_id = a.id and served.number = coalesce(a.served_version, a.shown_version)
where a.workspace_id = current_workspace() and a.deleted_at is null;

-- An asset as everyone else sees it: only the version being served.
create view public_asset with (security_barrier) as
select a.id, a.workspace_id, a.kind, a.name, a.slug, a.description, a.tags, a.visibility, a.appearance, a.revision,
       a.created_at, a.updated_at, v.number as version, v.status, v.size_bytes,
       v.original_sha256 as checksum_sha256, null::text as job_id, v.failure_code, v.failure_message,
       v.filename, v.format, v.original_sha256, v.model_sha256, v.thumbnail_sha256,
       v.validation_sha256, v.inspection_sha256, v.license_restricted, v.license_acknowledged
from asset a
join asset_version v on v.asset_id = a.id and v.number = a.served_version
join workspace w on w.id = a.workspace_id
where a.visibility <> 'PRIVATE' and a.deleted_at is null and w.suspended_at is null and w.deleted_at is null
  and (v.license_acknowledged or not v.license_restricted);

-- Under a policy or a barrier, LIKE and @> cannot use their indexes, so this applies the tenant or public filter itself.
-- `words` are LIKE patterns, the most selective first; names that match `prefix` come first.
create function search_assets(wanted_kind text, own boolean, words text[], prefix text, wanted_tags text[],
                              wanted_slug text, most integer, skipped integer)
    returns table (total bigint, ids text[])
    language plpgsql stable security definer set search_path = public, pg_temp set plan_cache_mode = force_custom_plan as $$
begin
    return query
    with matching as (
        select a.id, a.created_at, a.search_text like prefix as leads
        from asset a join workspace w on w.id = a.workspace_id
        where a.kind = wanted_kind and a.deleted_at is null
          and (own and a.workspace_id = current_workspace()
               or not own and a.visibility = 'PUBLIC' and a.served_version is not null
                  and w.suspended_at is null and w.deleted_at is null)
          and (cardinality(words) = 0 or a.search_text like words[1] and a.search_text like all (words))
          and (cardinality(wanted_tags) = 0 or a.tags @> wanted_tags)
          and (wanted_slug is null or a.slug = wanted_slug))
    select (select count(*) from matching),
           array(select id from matching order by leads desc, created_at desc, id limit most offset skipped);
end $$;

-- A fresh, small picture lies in its row, which spares the request that waits for it two trips to the object store.
-- The sweep moves it there.
create table render (
    workspace_id text        not null references workspace,
    key          text        not null,
    size_bytes   bigint      not null,
    width        integer     not null,
    height       integer     not null,
    frames       integer     not null,
    warnings     text[]      not null,
    content      bytea,
    blob_sha256  text,
    expires_at   timestamptz not null,
    primary key (workspace_id, key),
    check ((content is null) <> (blob_sha256 is null))
);
alter table render alter content set storage external;
create index on render (expires_at);
create index on render (key) where blob_sha256 is null;
call confine_to_workspace('render');
create trigger blob_references after insert or update of blob_sha256 or delete on render for each row execute function
    count_blob_references('blob_sha256');

create function due_uploads(at timestamptz) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select workspace_id, id from upload where expires_at < at
$$;

create function due_assets(at timestamptz) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select workspace_id, id from asset where deleted_at < at - interval '7 days'
$$;

create function due_renders(at timestamptz) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select workspace_id, key from render where expires_at < at
    union
    select workspace_id, key from render where blob_sha256 is null
$$;
