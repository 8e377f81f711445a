-- The frames and their index are in the folder datasets/ID, which is whole before the row is added.
create table datasets (
  name varchar(100) primary key,
  id varchar(40) not null,
  format_version int not null,
  created_at timestamp with time zone not null,
  summary varchar not null
);
