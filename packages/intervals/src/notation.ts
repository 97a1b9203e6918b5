import { IntervalError } from './error.js';
import type { Interval } from './interval.js';

const EMPTY = /^(?:∅|\{\s*\})?$/;
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const UNION = /[∪uU,]/y;
const SPACE = /\s*/y;

export function formatIntervals(intervals: readonly Interval[]): string {
  return intervals.map(([low, high]) => `[${low}, ${high}]`).join(' ∪ ') || '∅';
}

export function parseIntervals(text: string): Interval[] {
  if (EMPTY.test(text.trim())) return [];
  let offset = 0;
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = offset;
    const token = pattern.exec(text)?.[0];
    offset += token?.length ?? 0;
    return token;
  };
  const take = (pattern: RegExp, expected: string): string => {
    const token = match(pattern);
    if (token === undefined) {
      const got =
        offset < text.length ? JSON.stringify(text.slice(offset, offset + 12)) : 'the end';
      throw new IntervalError(
        'syntax',
        `character ${offset + 1}: expected ${expected}, got ${got}`,
      );
    }
    match(SPACE);
    return token;
  };

  const intervals: Interval[] = [];
  match(SPACE);
  while (offset < text.length) {
    if (intervals.length > 0) take(UNION, '"∪", "U" or ","');
    take(/\[/y, '"["');
    const low = Number(take(NUMBER, 'a number'));
    take(/,/y, '","');
    const high = Number(take(NUMBER, 'a number'));
    take(/]/y, '"]"');
    intervals.push([low, high]);
  }
  return intervals;
}
