/** Shares a worker's capacity among the batches of all its sweeps: first come, first served. */
export class Slots {
  private free: number;
  private readonly waiting: { count: number; start(): void }[] = [];

  constructor(readonly capacity: number) {
    this.free = capacity;
  }

  async use<T>(count: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.waiting.push({ count, start });
      this.admit();
    });
    try {
      return await work();
    } finally {
      this.free += count;
      this.admit();
    }
  }

  private admit(): void {
    while (this.waiting.length > 0 && this.waiting[0].count <= this.free) {
      const next = this.waiting.shift()!;
      this.free -= next.count;
      next.start();
    }
  }
}
