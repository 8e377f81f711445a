package io.echocast.jobs;

/** A queue of stages. A worker runs one stage of each lane at a time. */
enum Lane {
  TRAINING("training_tasks"),
  GENERAL("general_tasks");

  /** The name of db-scheduler's task in either table. */
  static final String TASK = "stage";

  private final String table;

  Lane(String table) {
    this.table = table;
  }

  static Lane of(JobKind kind) {
    return kind.trains() ? TRAINING : GENERAL;
  }

  String table() {
    return table;
  }
}
