// The shortwave schedules, sked-*.csv: a row for each broadcast, so frequencies repeat.
import type { TableLayout } from '../table-reader.js';

export const eibi: TableLayout = {
  id: 'eibi',
  title: 'an EiBi schedule',
  matches: (has) => has('timeutc', 'itu', 'station'),
  usualUnit: () => 'kHz',
  decimalPoints: true,
  // The persistence code is 8 for an inactive entry, and 90 more for a utility station.
  objection: (cell) => (/^9?8$/.test(cell('p')) ? 'marked as inactive' : undefined),
};
