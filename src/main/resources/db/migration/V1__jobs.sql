-- One dialect serves both H2 and PostgreSQL.

create table jobs (
  id varchar(40) primary key,
  kind varchar(40) not null,
  format_version int not null,
  state varchar(20) not null,
  request varchar not null,
  result varchar,
  error varchar,
  created_at timestamp with time zone not null,
  started_at timestamp with time zone,
  finished_at timestamp with time zone
);

create table job_stages (
  job_id varchar(40) not null references jobs on delete cascade,
  name varchar(100) not null,
  phase int not null,
  ordinal int not null,
  state varchar(20) not null,
  -- Goes up each time that a worker takes the stage, which shuts out the worker before it.
  attempts int not null default 0,
  -- The attempts in a row that got no further than the one before.
  fruitless int not null default 0,
  worker varchar(200),
  step bigint not null default 0,
  steps bigint not null,
  seconds double precision not null default 0,
  primary key (job_id, name)
);

create table job_losses (
  job_id varchar(40) not null references jobs on delete cascade,
  stage varchar(100) not null,
  curve varchar(40) not null,
  step bigint not null,
  loss double precision not null,
  primary key (job_id, stage, curve, step)
);

create table job_datasets (
  job_id varchar(40) not null references jobs on delete cascade,
  dataset varchar(100) not null,
  primary key (job_id, dataset)
);

-- db-scheduler's queues. Training has its own, so that other work never waits behind it.
create table training_tasks (
  task_name varchar(100) not null,
  task_instance varchar(200) not null,
  task_data bytea,
  execution_time timestamp with time zone not null,
  picked boolean not null,
  picked_by varchar(50),
  last_success timestamp with time zone,
  last_failure timestamp with time zone,
  consecutive_failures int,
  last_heartbeat timestamp with time zone,
  version bigint not null,
  priority smallint,
  primary key (task_name, task_instance)
);

create table general_tasks (
  task_name varchar(100) not null,
  task_instance varchar(200) not null,
  task_data bytea,
  execution_time timestamp with time zone not null,
  picked boolean not null,
  picked_by varchar(50),
  last_success timestamp with time zone,
  last_failure timestamp with time zone,
  consecutive_failures int,
  last_heartbeat timestamp with time zone,
  version bigint not null,
  priority smallint,
  primary key (task_name, task_instance)
);
