import { receive, signalKey, wired } from 'wiretrix';

/** Shared, so that the application hears what each of its requests emits. */
export const Served = signalKey<{ status: number }>('served', { shared: true });

@wired({ lifetime: 'shared' })
export class Audit {
  /** How many answers had each status. */
  readonly counts: Record<number, number> = {};

  @receive(Served) note({ status }: { status: number }) {
    this.counts[status] = (this.counts[status] ?? 0) + 1;
  }
}
