/** How many of the user's async rules, or lookups, run at a time for one request. */
export const MAX_CONCURRENT = 16;

interface Job {
  task(): unknown;
  resolve(value: never): void;
  reject(error: unknown): void;
  next: Job | undefined;
}

/** Runs async rules, a few at a time, and starts no more once one has thrown. It keeps nothing of those that are over. */
export class TaskQueue {
  /** How many tasks have been added and are not yet over. */
  size = 0;
  private workers = 0;
  private first: Job | undefined;
  private last: Job | undefined;
  private thrown: { error: unknown } | undefined;

  add<T>(task: () => T | Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const job = { task, resolve, reject, next: undefined };
      if (this.first) this.last!.next = job;
      else this.first = job;
      this.last = job;
      this.size++;
      if (this.workers < MAX_CONCURRENT) void this.work();
    });
  }

  private async work(): Promise<void> {
    this.workers++;
    for (let job = this.first; job; job = this.first) {
      this.first = job.next;
      try {
        if (this.thrown) throw this.thrown.error;
        job.resolve((await job.task()) as never);
      } catch (error) {
        this.thrown ??= { error };
        job.reject(error);
      }
      this.size--;
    }
    this.workers--;
  }
}
