-- Runs unchanged on H2 and PostgreSQL. Identities and client IDs are at most 255 code points, which H2 counts as up to
-- 510 characters; other text has no limit here, because the readers set it. Lists of words are separated by spaces.
-- H2 commits each statement by itself, so the script must be able to run again after a crash.

create table if not exists user_profile (
    id                    varchar(512) primary key,
    name                  varchar not null,
    organisation          varchar not null,
    permissions           varchar not null,
    barred_calls          varchar not null,
    implicit_affiliations varchar not null,
    max_affiliations      integer,
    max_calls             integer,
    max_clients           integer
);

create table if not exists group_document (
    id                       varchar(512) primary key,
    name                     varchar not null,
    group_type               varchar(32) not null,
    permissions              varchar not null,
    disabled                 boolean not null,
    preconfigured_only       boolean not null,
    max_participants         integer,
    minimum_to_start         integer not null,
    minimum_affiliated       integer not null,
    required_timeout_ms      bigint not null,
    proceed_without_required boolean not null,
    max_duration_ms          bigint,
    hang_time_ms             bigint,
    ends_with_initiator      boolean not null,
    queueing                 boolean not null,
    audio_cut_in             boolean not null
);

create table if not exists group_member (
    group_id             varchar(512) not null references group_document (id) on delete cascade,
    user_id              varchar(512) not null,
    list_index           integer not null,
    priority             integer not null,
    required             boolean not null,
    receive_only         boolean not null,
    may_initiate         boolean not null,
    may_join             boolean not null,
    affiliation_required boolean not null,
    primary key (group_id, user_id)
);

-- Live state has no foreign keys to the directory: its users and groups may belong to another server.

create table if not exists authorisation (
    user_id          varchar(512) not null,
    client_id        varchar(512) not null,
    public_identity  varchar(512) not null,
    next_hop         varchar not null,
    direct_sources   varchar not null, -- one a line
    since            timestamp(6) with time zone not null,
    device           varchar,
    registered_until timestamp(6) with time zone,
    entity_tag       varchar,
    settings_until   timestamp(6) with time zone,
    answer_mode      varchar(32),
    profile_index    integer,
    primary key (user_id, client_id)
);

create table if not exists affiliation (
    group_id  varchar(512) not null,
    user_id   varchar(512) not null,
    client_id varchar(512) not null,
    primary key (group_id, user_id, client_id)
);

create table if not exists call_record (
    id         varchar primary key,
    group_id   varchar(512) not null,
    group_type varchar(32) not null,
    broadcast  boolean not null,
    initiator  varchar(512) not null,
    started    timestamp(6) with time zone not null,
    ended      timestamp(6) with time zone,
    end_reason varchar
);

create index if not exists call_record_latest on call_record (started desc, id desc);

create table if not exists call_leg (
    call_id    varchar not null references call_record (id) on delete cascade,
    list_index integer not null,
    user_id    varchar(512) not null,
    client_id  varchar(512),
    invited    boolean not null,
    joined_at  timestamp(6) with time zone,
    left_at    timestamp(6) with time zone,
    status     integer not null,
    reason     varchar not null,
    primary key (call_id, list_index)
);
