package io.echocast.jobs;

/** One kind of job. Every bean of this type is served by the workers. */
public interface JobKind {
  /** The name that its jobs are stored under, such as {@code training}. */
  String name();

  /** Whether it takes gradients, which a process can do for one stage at a time only. */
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
