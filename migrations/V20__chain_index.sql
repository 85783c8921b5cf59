-- The index of ERC-8004 identity registries. All but the take-downs can be made again from the chains.

create table chain_cursor (
    chain_id      bigint primary key,
    registry      text   not null,
    start_block   bigint not null,
    -- Up to here the events were read when they were old enough for every node to have them.
    settled_block bigint not null,
    -- New with each round, so that a crawler that was taken for dead cannot write over its successor.
    holder        uuid   not null default gen_random_uuid(),
    caught_up_at  timestamptz,
    error         text
);
comment on table chain_cursor is 'No row security: chains are public, and belong to no workspace.';

-- The blocks that have events, and the ends of recent ranges. All lie on one branch, and the highest is how far it was read.
create table chain_block (
    chain_id bigint      not null references chain_cursor on delete cascade,
    number   bigint      not null,
    hash     text        not null,
    made_at  timestamptz not null,
    primary key (chain_id, number)
);
comment on table chain_block is 'No row security: as chain_cursor.';

create table chain_event (
    chain_id     bigint      not null,
    block_number bigint      not null,
    log_index    bigint      not null,
    agent_id     numeric(78) not null,
    kind         text        not null check (kind in ('MINT', 'TRANSFER', 'BURN', 'REGISTERED', 'URI_UPDATED')),
    owner        text,
    uri          text,
    primary key (chain_id, block_number, log_index),
    foreign key (chain_id, block_number) references chain_block on delete cascade
);
create index chain_event_of_agent on chain_event (chain_id, agent_id);
comment on table chain_event is 'No row security: as chain_cursor.';

-- What the events add up to, and what each agent's registration file said.
create table chain_agent (
    chain_id      bigint      not null references chain_cursor on delete cascade,
    agent_id      numeric(78) not null,
    owner         text        not null,
    registered_at timestamptz not null,
    has_model     boolean     not null default false,
    search_text   text        not null default '',
    -- The host of a file that has to be fetched.
    source        text,
    due_at        timestamptz,
    read_at       timestamptz,
    failures      integer     not null default 0,
    primary key (chain_id, agent_id)
);
create index chain_agent_newest on chain_agent (registered_at, chain_id, agent_id) include (has_model);
create index chain_agent_newest_3d on chain_agent (registered_at, chain_id, agent_id) where has_model;
create index chain_agent_newest_of_chain on chain_agent (chain_id, registered_at, agent_id);
create index chain_agent_owner on chain_agent (owner);
create index chain_agent_text on chain_agent using gin (search_text gin_trgm_ops) with (fastupdate = off);
create index chain_agent_due on chain_agent (due_at) where due_at is not null;
comment on table chain_agent is 'No row security: as chain_cursor.';

-- The wide part of an agent, apart so that counting and searching read none of it.
create table chain_agent_file (
    chain_id bigint      not null,
    agent_id numeric(78) not null,
    uri      text        not null,
    status   text        not null check (status in ('OK', 'PENDING', 'MISSING', 'UNREADABLE')),
    error    text,
    profile  jsonb       not null,
    content  text,
    primary key (chain_id, agent_id),
    foreign key (chain_id, agent_id) references chain_agent on delete cascade
);
comment on table chain_agent_file is 'No row security: as chain_cursor.';

-- Apart from the index, so that it holds through a reorganisation and for an agent that was never indexed.
create table chain_takedown (
    chain_id   bigint      not null,
    agent_id   numeric(78) not null,
    reason     text,
    created_at timestamptz not null,
    primary key (chain_id, agent_id)
);
comment on table chain_takedown is 'No row security: the operator''s list, which names no workspace.';
