create index if not exists call_record_of_group on call_record (group_id, started desc, id desc);

-- Each user with a leg in a call. The start and the group are repeated, so that one index gives a page of a user's calls.
create table if not exists call_party (
    call_id  varchar not null references call_record (id) on delete cascade,
    user_id  varchar(512) not null,
    started  timestamp(6) with time zone not null,
    group_id varchar(512),
    primary key (call_id, user_id)
);

-- H2 commits each statement, so an upgrade that was cut short may have come this far.
truncate table call_party;

insert into call_party (call_id, user_id, started, group_id)
select distinct l.call_id, l.user_id, c.started, c.group_id
from call_leg l join call_record c on c.id = l.call_id;

create index if not exists call_party_of_user on call_party (user_id, started desc, call_id desc, group_id);
