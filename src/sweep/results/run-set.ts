/** A set of the runs of one sweep, by index, in a bit for each. */
export class RunSet {
  size = 0;
  private readonly bits: Uint8Array;

  constructor(readonly total: number) {
    this.bits = new Uint8Array(Math.ceil(total / 8));
  }

  has(index: number): boolean {
    return (this.bits[index >> 3] & (1 << (index & 7))) !== 0;
  }

  add(index: number): void {
    if (this.has(index)) return;
    this.bits[index >> 3] |= 1 << (index & 7);
    this.size++;
  }
}
