// What a planner's properties show. Callers may change it, so it is a copy; and they may look for
// its parts by identity, so it is the same copy for as long as that is true. A proxy would notice
// changes without comparing, but `structuredClone` and `postMessage` refuse one.
import { copyOf } from './copy.js';

type Fields = Record<string, unknown>;

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

function isCopyOf(copy: unknown, data: unknown): boolean {
  if (!isObject(data)) return Object.is(copy, data);
  if (Array.isArray(data)) {
    if (!Array.isArray(copy) || copy.length !== data.length) return false;
    for (let at = 0; at < data.length; at++) if (!isCopyOf(copy[at], data[at])) return false;
    return true;
  }
  if (!isObject(copy)) return false;
  let unmatched = 0;
  for (const key in data) {
    if (!isCopyOf(copy[key], data[key])) return false;
    unmatched++;
  }
  for (const key in copy) {
    if (!(key in data)) return false;
    unmatched--;
  }
  return unmatched === 0;
}

/** The copy that one property shows. Its data is a list, or an object that may hold lists. */
export class Shown<Data> {
  private whole?: unknown;
  private readonly fields: Fields = {};
  private readonly entries = new WeakMap<object, unknown>();

  /** @param onCopy Is told of each new copy, before the caller has it. */
  constructor(private readonly onCopy?: (copy: Data) => void) {}

  /** A copy of `data`, which shares with the last one the fields and entries that neither side changed. */
  of(data: Data): Data {
    if (!isCopyOf(this.whole, data)) {
      this.whole = isObject(data) && !Array.isArray(data) ? this.byField(data) : this.byEntry(data);
      this.onCopy?.(this.whole as Data);
    }
    return this.whole as Data;
  }

  private byField(data: Fields): Fields {
    const copy: Fields = {};
    for (const key in data) {
      if (!isCopyOf(this.fields[key], data[key])) this.fields[key] = this.byEntry(data[key]);
      copy[key] = this.fields[key];
    }
    return copy;
  }

  private byEntry(data: unknown): unknown {
    if (!Array.isArray(data)) return copyOf(data);
    return data.map((entry: unknown) => {
      if (!isObject(entry)) return entry;
      if (!isCopyOf(this.entries.get(entry), entry)) this.entries.set(entry, copyOf(entry));
      return this.entries.get(entry);
    });
  }
}
