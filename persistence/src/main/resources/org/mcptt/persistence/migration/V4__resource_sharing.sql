-- As V1, this runs unchanged on H2 and PostgreSQL, and can run again after a crash.

create table if not exists resource_sharing (
    public_identity  varchar(512) not null,
    token            varchar(512) not null,
    registered_until timestamp(6) with time zone not null,
    primary key (public_identity, token)
);
