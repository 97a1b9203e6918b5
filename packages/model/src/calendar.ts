import { partitionPoint } from '@tuneplan/intervals';

/** Entries by time, so that finding those that are near costs nothing for those that are far. */
export class Calendar<Item extends { readonly slots: readonly [first: number, last: number] }> {
  private readonly byStart: readonly Item[];
  /** Those before this position have begun, and those of them that have not ended are listed. */
  private next = 0;
  private underWay: Item[] = [];

  constructor(entries: readonly Item[]) {
    this.byStart = entries.toSorted((a, b) => a.slots[0] - b.slots[0]);
  }

  /** The entries that have not ended and begin before a slot, in the order of their first slots. */
  before(slot: number): Item[] {
    const { byStart } = this;
    const end = partitionPoint(byStart.length, (at) => byStart[at].slots[0] < slot);
    return this.underWay.concat(byStart.slice(this.next, end));
  }

  /** Makes a later slot the present one. Returns whether an entry has ended meanwhile. */
  advance(slot: number): boolean {
    const begun = this.before(slot);
    this.next += begun.length - this.underWay.length;
    this.underWay = begun.filter(({ slots }) => slots[1] >= slot);
    return this.underWay.length < begun.length;
  }
}
