/** How many of the user's async rules, or lookups, run at a time for one request. */
export const MAX_CONCURRENT = 16;

/** Runs async rules, a few at a time, and starts no more once one has thrown. */
export class TaskQueue {
  private running = 0;
  private readonly waiting: (() => void)[] = [];
  private next = 0;
  private thrown: { error: unknown } | undefined;

  async add<T>(task: () => Promise<T>): Promise<T> {
    if (this.running < MAX_CONCURRENT) this.running++;
    else await new Promise<void>((start) => this.waiting.push(start));
    try {
      if (this.thrown) throw this.thrown.error;
      return await task();
    } catch (error) {
      this.thrown ??= { error };
      throw error;
    } finally {
      if (this.next < this.waiting.length) this.waiting[this.next++]!();
      else this.running--;
    }
  }
}
