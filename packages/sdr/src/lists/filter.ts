import { quote } from '@tuneplan/documents';
import { folded } from '../channel.js';
import { readColumn, requireColumn, type Column } from './columns.js';
import type { RowFilter } from './options.js';
import type { Row, Rows } from './rows.js';

/** `145.5` and `145.500000` are one value. */
function comparable(text: string): string {
  const plain = folded(text);
  return /^-?\d{1,15}(\.\d+)?$/.test(plain) ? String(Number(plain)) : plain;
}

/** On one column, a row needs any of the wanted values and none of the others. All columns must hold. */
export class RowTest {
  private readonly byColumn = new Map<number, (RowFilter & { key: string })[]>();
  private readonly unmatched = new Set<RowFilter>();

  constructor(
    where: readonly RowFilter[],
    private readonly columns: readonly Column[],
    headerLine?: number,
  ) {
    for (const filter of where) {
      const at = requireColumn(filter.column, columns, headerLine);
      const keyed = { ...filter, key: comparable(filter.value) };
      this.byColumn.set(at, [...(this.byColumn.get(at) ?? []), keyed]);
      this.unmatched.add(keyed);
    }
  }

  get positions(): number[] {
    return [...this.byColumn.keys()];
  }

  passes(cells: readonly string[]): boolean {
    let passes = true;
    for (const [at, filters] of this.byColumn) {
      const cell = cells[at] ?? '';
      // A GQRX bookmark may have several tags.
      const parts = this.columns[at].key === 'tags' ? [cell, ...cell.split(',')] : [cell];
      const values = parts.map(comparable);
      const matching = filters.filter(({ key }) => values.includes(key));
      for (const filter of matching) this.unmatched.delete(filter);
      passes &&= !matching.some(({ negated }) => negated);
      passes &&= matching.length > 0 || filters.every(({ negated }) => negated);
    }
    return passes;
  }

  /** A value that no row has was probably mistyped, or meant as a pattern. */
  notes(): string[] {
    return [...this.unmatched].map(
      ({ column, value }) =>
        `No row has ${quote(value)} in ${quote(column)}. A filter compares whole cells with one value.`,
    );
  }
}

const FIELDS = [
  'name',
  'mode',
  'description',
  'tag',
  'category',
  'system',
  'talkgroup',
  'tone',
  'control',
  'skip',
] as const satisfies (keyof Row)[];

/** Filters a format that has no columns, by what its channels carry. */
export function filterRows(table: Rows, where: readonly RowFilter[], notes: string[]): Rows {
  const test = new RowTest(where, FIELDS.map(readColumn));
  const cellsOf = (row: Row): string[] =>
    FIELDS.map((field) => String(row[field] ?? (/^(control|skip)$/.test(field) ? false : '')));
  const rows =
    where.length > 0 ? table.rows.filter((row) => test.passes(cellsOf(row))) : table.rows;
  notes.push(...test.notes());
  return { ...table, rows, filtered: table.rows.length - rows.length };
}
