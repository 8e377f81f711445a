-- A feed's state lists the files of feeds/FOLDER that count, each whole before it is listed.
-- A deleted feed loses its name and keeps its row for a day, so that its folder is not taken for a feed.
create table feeds (
  folder varchar(120) primary key,
  name varchar(100) unique,
  -- Goes up with each change, and a change is stored only on top of the version that it was made from.
  version bigint not null,
  state varchar not null,
  deleted_at timestamp with time zone
);

-- Which process is doing a piece of work that one is enough for.
create table leases (
  name varchar(200) primary key,
  holder varchar(40) not null,
  expires_at timestamp with time zone not null
);

-- Rows that a transaction holds, to take turns with other processes.
create table locks (name varchar(40) primary key);
insert into locks values ('FEEDS'), ('MODELS');

-- The token that processes on one PostgreSQL database share while none is set.
create table admin_token (id int primary key, token varchar(100) not null);
