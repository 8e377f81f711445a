package io.echocast.jobs;

/** One kind of job. Workers run the jobs of every bean of this type. */
public interface JobKind {
  /** The name that its jobs are stored under, such as {@code training}. */
  String name();

  /** Whether it trains a network. A process can run only one such stage at a time. */
  default boolean trains() {
    return false;
  }

  /**
   * Does one stage. After a crash it is called again for the same stage, perhaps in another
   * process, so it must be safe to repeat. An exception fails the job, with its message as the
   * reason.
   */
  void run(StageContext stage) throws Exception;
}
