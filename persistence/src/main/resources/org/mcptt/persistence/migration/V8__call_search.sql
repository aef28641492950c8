create index if not exists call_record_of_group on call_record (group_id, started desc, id desc);

-- Each user with a leg in a call. The start and the group are repeated, so that one index gives a page of a user's calls.
create table if not exists call_party (
    call_id  varchar not null references call_record (id) on delete cascade,
    user_id  varchar(512) not null,
    started  timestamp(6) with time zone not null,
    group_id varchar(512),
    primary key (call_id, user_id)
);

create index if not exists call_party_of_user on call_party (user_id, started desc, call_id desc, group_id);

-- The latest call that has yet to get its rows in call_party, as have all before it. There may be too many for a start
-- to wait for, so the running server works through them.
create table if not exists call_party_backlog (
    call_id varchar not null references call_record (id) on delete cascade
);

-- H2 commits each statement, so an upgrade that was cut short may have come this far.
delete from call_party_backlog;

insert into call_party_backlog select id from call_record order by started desc, id desc limit 1;
