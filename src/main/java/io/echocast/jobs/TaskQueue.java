package io.echocast.jobs;

/** A queue of stages. A worker runs one stage from each queue at a time. */
enum TaskQueue {
  TRAINING("training_tasks"),
  GENERAL("general_tasks");

  /** The name of db-scheduler's task in either table. */
  static final String TASK = "stage";

  private final String table;

  TaskQueue(String table) {
    this.table = table;
  }

  static TaskQueue of(JobKind kind) {
    return kind.trains() ? TRAINING : GENERAL;
  }

  String table() {
    return table;
  }
}
