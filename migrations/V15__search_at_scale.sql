-- Lists and searches whose cost follows the page that is asked for, and not the size of the public catalogue.

create function week_of(at timestamptz) returns integer language sql immutable parallel safe
    return floor(extract(epoch from at - timestamptz 'epoch') / 604800);

-- Enough of a name to sort by, and short enough for an index.
create function sort_name(search_text text) returns text language sql immutable parallel safe
    return left(search_text, 64);

drop index asset_workspace_id_kind_created_at_idx, asset_kind_created_at_idx;
create index asset_own_newest on asset (workspace_id, kind, created_at desc, id) where deleted_at is null;
create index asset_public_newest on asset (kind, created_at desc, id) include (workspace_id)
    where visibility = 'PUBLIC' and deleted_at is null and served_version is not null;
create index asset_public_name on asset (kind, sort_name(search_text) collate "C", created_at desc, id)
    where visibility = 'PUBLIC' and deleted_at is null;
create index asset_public_slug on asset (slug, created_at) where visibility = 'PUBLIC' and deleted_at is null;
-- The week lets a search read only the recent part of a common word's entries. Every search would read a pending list.
create index asset_public_text on asset using gin ((array[week_of(created_at)]), search_text gin_trgm_ops, tags)
    with (fastupdate = off) where visibility = 'PUBLIC' and deleted_at is null;
create index workspace_hidden on workspace (id) where suspended_at is not null or deleted_at is not null;

-- The planner inlines this. `words` are LIKE patterns, the most selective first. No index serves LIKE ALL or IS TRUE,
-- so the indexes of text and tags are asked only if `indexed`.
create function matching_assets(wanted_kind text, own boolean, words text[], wanted_tags text[], wanted_slug text,
                                indexed boolean)
    returns setof asset language sql stable as $$
    select * from asset a
    where a.kind = wanted_kind and a.deleted_at is null
      and (own and a.workspace_id = current_workspace()
           or not own and a.visibility = 'PUBLIC' and a.served_version is not null
              and a.workspace_id not in (select id from workspace where suspended_at is not null or deleted_at is not null))
      and (cardinality(words) = 0 or a.search_text like all (words))
      and (not indexed or words[1] is null or a.search_text like words[1])
      and (not indexed or words[2] is null or a.search_text like words[2])
      and (not indexed or words[3] is null or a.search_text like words[3])
      and (cardinality(wanted_tags) = 0 or case when indexed then a.tags @> wanted_tags else (a.tags @> wanted_tags) is true end)
      and (wanted_slug is null or a.slug = wanted_slug)
$$;

-- The first public matches whose names start with `prefix`, read in the order of their index.
create function leading_assets(wanted_kind text, prefix text, wanted_tags text[], wanted_slug text, most bigint)
    returns text[] language plpgsql stable set enable_bitmapscan = off as $$
begin
    return array(select id from matching_assets(wanted_kind, false, '{}', wanted_tags, wanted_slug, false)
                 where sort_name(search_text) collate "C" ^@ sort_name(prefix) and search_text ^@ prefix
                 order by sort_name(search_text) collate "C", created_at desc, id limit most);
end $$;

-- Under a policy or a barrier, LIKE and @> cannot use their indexes, so this applies the tenant or public filter itself.
-- Names that start with `prefix` come first, in their order; then the newest. A workspace's assets and a small
-- catalogue are counted whole. A large one is read back in time, in growing stretches, until one match lies beyond the
-- page; `total` is then how many were found.
drop function search_assets;
create function search_assets(wanted_kind text, own boolean, words text[], prefix text, wanted_tags text[],
                              wanted_slug text, most integer, skipped integer)
    returns table (total bigint, exact boolean, ids text[])
    language plpgsql stable security definer set search_path = public, pg_temp set plan_cache_mode = force_custom_plan as $$
declare
    wanted  bigint := skipped::bigint + most + 1;
    hits    text[] := '{}';
    large   boolean := false;
    newest  timestamptz;
    since   timestamptz;
    before  timestamptz := 'infinity';
    stretch interval;
    weeks   integer[];
begin
    if not own then
        select max(created_at), min(created_at) into newest, since
        from (select created_at from asset
              where kind = wanted_kind and visibility = 'PUBLIC' and deleted_at is null and served_version is not null
              order by created_at desc limit skipped + 1001::bigint) recent
        having count(*) > skipped + 1000::bigint;
    elsif cardinality(words) + cardinality(wanted_tags) > 0 then
        -- Reading a small workspace whole is quicker than asking indexes that hold everyone's assets.
        large := exists (select from asset where workspace_id = current_workspace() and kind = wanted_kind
                                             and deleted_at is null offset 2000);
    end if;
    if since is null then
        return query
        with matching as (
            select id, created_at, case when prefix <> '' and search_text ^@ prefix then sort_name(search_text) end as lead
            from matching_assets(wanted_kind, own, words, wanted_tags, wanted_slug, large))
        select (select count(*) from matching), true,
               array(select id from matching order by lead collate "C", created_at desc, id limit most offset skipped);
        return;
    end if;

    if prefix <> '' then
        hits := leading_assets(wanted_kind, prefix, wanted_tags, wanted_slug, wanted);
    end if;
    while cardinality(hits) < wanted and before > '-infinity' loop
        hits := hits || array(
            select id from matching_assets(wanted_kind, false, words, wanted_tags, wanted_slug, before < 'infinity')
            where created_at >= since and created_at < before and (weeks is null or array[week_of(created_at)] && weeks)
              and (prefix = '' or not search_text ^@ prefix)
            order by created_at desc, id);
        before := since;
        continue when before = '-infinity';
        -- Long enough to fill the page, if matches go on coming as they have.
        stretch := greatest(newest - before, '1 day') * least(greatest(1.5 * wanted / (cardinality(hits) + 0.5), 2), 64);
        if stretch < '64 weeks' then
            since := before - stretch;
            weeks := array(select generate_series(week_of(since), week_of(before)));
        else
            since := '-infinity';
            weeks := null;
        end if;
    end loop;
    return query select cardinality(hits)::bigint, before = '-infinity', hits[skipped + 1 : skipped + most];
end $$;

-- Every request with a key runs this. Before version 18, Postgres plans a function in SQL anew at each call.
create or replace function key_of_token(hash text)
    returns table (id text, account_id text, workspace_id text, role text, suspended boolean, requests_per_minute integer,
                   scopes text, expires_at timestamptz, last_used_at timestamptz)
    language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return query
    select k.id, k.account_id, w.id, m.role, w.suspended_at is not null, p.requests_per_minute,
           k.scopes, k.expires_at, k.last_used_at
    from api_key k
    join membership m on m.workspace_id = k.workspace_id and m.account_id = k.account_id
    join workspace w on w.id = k.workspace_id
    join plan p on p.name = w.plan
    where k.token_hash = hash and k.revoked_at is null;
end $$;
