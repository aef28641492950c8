-- As V1, this runs unchanged on H2 and PostgreSQL, and can run again after a crash.

alter table user_profile add column if not exists private_call_list varchar default '' not null;
alter table user_profile add column if not exists incoming_private_call_list varchar default '' not null;
alter table user_profile add column if not exists max_private_calls integer;
alter table user_profile add column if not exists emergency_private_recipient varchar(512);
alter table user_profile add column if not exists call_transfer_list varchar default '' not null;
alter table user_profile add column if not exists remote_group_selection_list varchar default '' not null;

-- The column group_type holds the session type, of which the types of group are two.
alter table call_record alter column group_id drop not null;

alter table audit_entry alter column group_id drop not null;
alter table audit_entry add column if not exists peer_id varchar(512);
create index if not exists audit_entry_of_user on audit_entry (user_id, seq desc);
create index if not exists audit_entry_of_peer on audit_entry (peer_id, seq desc);

create table if not exists functional_alias (
    id               varchar(512) primary key,
    name             varchar not null,
    user_ids         varchar not null,
    max_activations  integer not null,
    take_over        boolean not null,
    may_call         varchar not null,
    may_be_called_by varchar not null
);

create table if not exists alias_activation (
    alias_id   varchar(512) not null,
    list_index integer not null,
    user_id    varchar(512) not null,
    client_id  varchar(512) not null,
    primary key (alias_id, list_index)
);
