-- The weights are in the folder models/ID, which is whole and checked before the row is added.
-- The models inside the jar have no row.
create table models (
  name varchar(100) primary key,
  id varchar(40) not null,
  origin varchar(20) not null,
  job_id varchar(40),
  info varchar not null,
  created_at timestamp with time zone not null
);

-- The latest verification of each model.
create table model_verifications (
  model varchar(100) primary key,
  fingerprint varchar(64) not null,
  job_id varchar(40) not null,
  dataset varchar(100) not null,
  csi double precision,
  extrapolation_csi double precision,
  verified_at timestamp with time zone not null
);

-- A stack for each method: the top row is the active model, and a rollback takes it off.
create table promotions (
  method varchar(40) not null,
  ordinal int not null,
  model varchar(100) not null,
  forced boolean not null,
  promoted_at timestamp with time zone not null,
  primary key (method, ordinal)
);
