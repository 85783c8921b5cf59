-- Fills an instance with :workspaces workspaces of 100 avatars, made over two years, a fifth of them public.
-- Their texts draw on the array :words, in which a word's frequency is inverse to its rank.
set session_replication_role = replica;
set maintenance_work_mem = '512MB';
set work_mem = '256MB';
set synchronous_commit = off;
select setseed(0.5);
begin;

create temporary table dropped as
select indexrelid::regclass::text as name, pg_get_indexdef(indexrelid) as definition from pg_index
where indrelid in ('asset'::regclass, 'asset_version'::regclass) and not indisunique;
select 'drop index ' || name from dropped \gexec

insert into account (id, email, display_name, password_hash, created_at)
select 'acct_seed' || n, n || '@example.com', 'Seed', '', now() from generate_series(1, :workspaces) n;
insert into workspace (id, name, plan, created_by, created_at, suspended_at)
select 'ws_seed' || n, 'Seed', 'team', 'acct_seed' || n, now(), case when n % 100 = 0 then now() end
from generate_series(1, :workspaces) n;
insert into membership (workspace_id, account_id, role, created_at)
select 'ws_seed' || n, 'acct_seed' || n, 'OWNER', now() from generate_series(1, :workspaces) n;
-- Used last in the future, so that no request has to note its use: a busy key does that once a minute.
insert into api_key (id, workspace_id, account_id, name, prefix, token_hash, scopes, created_at, last_used_at)
select 'key_seed' || n, 'ws_seed' || n, 'acct_seed' || n, 'Seed', 'sk_live_seed',
       encode(sha256(('sk_live_seed' || n)::bytea), 'hex'), 'avatars:read', now(), now() + '10 years'
from generate_series(1, :workspaces) n;

-- In JSON an element is found without reading those before it.
\set word '(:''words''::jsonb ->> (floor(:vocabulary ^ random())::integer - 1))'
\set tag '(:''words''::jsonb ->> (floor(200 ^ random())::integer - 1))'

-- Workspaces take turns, so the rows of each lie all over the table.
with drawn as materialized (
    select n, :word || ' ' || :word as name, array[:tag, :tag] as tags,
           concat_ws(' ', :word, :word, :word, :word, :word, :word) as description,
           now() - interval '730 days' * (1 - n / (:workspaces * 100.0)) as made
    from generate_series(0, :workspaces * 100 - 1) n)
insert into asset (id, workspace_id, kind, name, slug, description, tags, visibility, appearance, search_text,
                   latest_version, shown_version, served_version, revision, created_at, updated_at)
select 'avtr_' || left(md5(n::text), 12), 'ws_seed' || n % :workspaces + 1, 'AVATAR', name, slug, description, tags,
       case when (n / :workspaces + n) % 5 = 0 then 'PUBLIC' else 'PRIVATE' end, '{}',
       concat_ws(e'\n', name, slug, tags[1], tags[2], description), 1, 1, 1, 1, made, made
from drawn, concat(replace(name, ' ', '-'), '-', n / :workspaces) slug;

insert into asset_version (id, workspace_id, asset_id, number, status, filename, format, size_bytes, original_sha256,
                           model_sha256, thumbnail_sha256, validation_sha256, inspection_sha256, license_restricted,
                           license_acknowledged, created_at)
select 'ver' || a.id, a.workspace_id, a.id, 1, 'READY', v.filename, v.format, v.size_bytes, v.original_sha256,
       v.model_sha256, v.thumbnail_sha256, v.validation_sha256, v.inspection_sha256, false, false, a.created_at
from asset a, (select * from asset_version where asset_id = 'avtr_starter' limit 1) v
where a.workspace_id <> 'ws_builtin';

select definition from dropped \gexec
commit;
vacuum analyze;
checkpoint;
