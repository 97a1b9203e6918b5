// The transmitters of SatNOGS DB. Its JSON is a table too, with a key for each column.
import { enforceLimit } from '@tuneplan/model/internal';
import { readColumn, requireColumn } from '../columns.js';
import { isOff } from '../details.js';
import type { Format } from '../format.js';
import { limitRows } from '../rows.js';
import { child, type Node } from '../syntax/tree.js';
import { TableReader, type TableLayout } from '../table-reader.js';
import { LIMITS } from '../text.js';

export const satnogs: TableLayout = {
  id: 'csv',
  title: 'a table',
  matches: (has) => has('downlinklow', 'noradcatid'),
  usualUnit: (digits) => (Number(digits) < 100_000 ? 'MHz' : 'Hz'),
  objection: (cell) =>
    isOff(cell('alive')) || /^(inactive|invalid)$/i.test(cell('status'))
      ? 'marked as inactive'
      : undefined,
};

function isTransmitter(node: Node): boolean {
  return node.key === '' && child(node, 'downlink_low') !== undefined;
}

export const satnogsJson: Format = {
  id: satnogs.id,
  title: satnogs.title,
  read({ json, options, notes }) {
    const records = (child(json, 'results') ?? json)?.children ?? [];
    if (!records.some(isTransmitter)) return undefined;
    const keys = [
      ...new Set(records.flatMap(({ children = [] }) => children.map(({ key }) => key))),
    ];
    const columns = keys.map(readColumn);
    const frequencies = [requireColumn(options.column ?? 'downlink_low', columns)];
    const reader = new TableReader(
      { at: 0, delimiter: ',', columns, frequencies },
      satnogs,
      options,
    );
    limitRows(records.length);
    enforceLimit(records.length * keys.length, LIMITS.cells, 'cells', []);
    for (const { children = [], line } of records) {
      const values = new Map(children.map(({ key, text }) => [key, text]));
      reader.add(
        keys.map((key) => values.get(key) ?? ''),
        line,
        1,
      );
    }
    notes.push(
      'These are transmitters as SatNOGS lists them, with a key for each column.',
      ...reader.notes(),
    );
    return reader.finish();
  },
};
