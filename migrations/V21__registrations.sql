-- What a workspace has sent to IPFS. A row outlives its source, as the file does. It has no cid while the file is sent.
create table ipfs_pin (
    workspace_id text        not null references workspace,
    -- The avatar or the agent, and an avatar's version.
    source_id    text        not null,
    version      integer     not null,
    sha256       text        not null,
    size_bytes   bigint      not null,
    cid          text,
    created_at   timestamptz not null,
    primary key (workspace_id, source_id, version, sha256)
);
call confine_to_workspace('ipfs_pin');

-- A registration file that was offered for a chain. The file names its agent, so no two agents share a uri.
create table publication (
    workspace_id   text        not null,
    agent_id       text        not null,
    chain_id       bigint      not null,
    uri            text        not null,
    file           text        not null,
    -- The wallet that the workspace said would send the transaction.
    owner_address  text,
    -- The blobs that we serve for it. On IPFS, only the picture is one, for the agent's page.
    model_sha256   text,
    picture_sha256 text,
    prepared_at    timestamptz not null,
    primary key (workspace_id, agent_id, chain_id, uri),
    foreign key (workspace_id, agent_id) references agent (workspace_id, id) on delete cascade
);
create index on publication (agent_id);
call confine_to_workspace('publication');
create trigger blob_references after insert or delete on publication for each row execute function
    count_blob_references('model_sha256', 'picture_sha256');

-- A token that the chain has shown to be an agent's. One that lapses is kept for a while, as the chain may show it again.
create table registration (
    workspace_id   text        not null,
    agent_id       text        not null,
    chain_id       bigint      not null,
    registry       text        not null,
    chain_agent_id numeric(78) not null,
    owner_address  text        not null,
    uri            text        not null,
    tx_hash        text        not null,
    registered_at  timestamptz not null,
    lapsed_at      timestamptz,
    check_at       timestamptz not null,
    primary key (workspace_id, agent_id, chain_id),
    foreign key (workspace_id, agent_id) references agent (workspace_id, id) on delete cascade
);
create unique index one_agent_a_token on registration (chain_id, registry, chain_agent_id) where lapsed_at is null;
create index on registration (chain_id, chain_agent_id);
create index on registration (agent_id);
create index on registration (owner_address);
create index on registration (check_at);
call confine_to_workspace('registration');

-- These two take in private agents: their owners have published this much.
create view public_publication with (security_barrier) as
select p.workspace_id, p.agent_id, p.uri, p.file, p.model_sha256, p.picture_sha256, p.prepared_at
from publication p join agent a on a.id = p.agent_id join workspace w on w.id = p.workspace_id
where a.deleted_at is null and w.suspended_at is null and w.deleted_at is null;

create view public_registration with (security_barrier) as
select r.*
from registration r join agent a on a.id = r.agent_id join workspace w on w.id = r.workspace_id
where r.lapsed_at is null and a.deleted_at is null and w.suspended_at is null and w.deleted_at is null;

-- Lapsed claims and those of deleted agents too, so that each can be put to the chain.
create function claims_to_token(on_chain bigint, token numeric) returns setof registration
    language sql stable security definer set search_path = public, pg_temp as $$
    select * from registration where chain_id = on_chain and chain_agent_id = token
$$;

-- A token has made an unlisted agent known already; a linked wallet has not. Agents whose own wallet it is come first.
create function agents_of_address(wanted text) returns setof text
    language sql stable security definer set search_path = public, pg_temp as $$
    select a.id
    from (select agent_id, true as linked from agent_wallet where wallet_address = wanted
          union all
          select agent_id, false from registration where owner_address = wanted and lapsed_at is null) tie
    join public_agent a on a.id = tie.agent_id
    where a.visibility = 'PUBLIC' or not tie.linked
    group by a.id, a.created_at
    order by bool_or(tie.linked) desc, a.created_at, a.id
    limit 100
$$;

create function due_registrations(at timestamptz) returns table (workspace_id text, id text)
    language sql stable security definer set search_path = public, pg_temp as $$
    select distinct workspace_id, agent_id from registration where check_at < at
$$;

create function raise_registration_changed() returns trigger language plpgsql as $$
begin
    if (new.lapsed_at is null, new.registry, new.chain_agent_id)
        is distinct from (old.lapsed_at is null, old.registry, old.chain_agent_id) then
        perform raise_event(
            new.workspace_id, case when new.lapsed_at is null then 'agent.registered' else 'agent.unregistered' end, now(),
            json_build_object(
                'id', new.agent_id, 'workspace_id', new.workspace_id, 'chain_id', new.chain_id,
                'chain_agent_id', new.chain_agent_id, 'owner_address', new.owner_address, 'tx_hash', new.tx_hash));
    end if;
    return null;
end $$;
create trigger changed after insert or update of lapsed_at on registration for each row
    execute function raise_registration_changed();
