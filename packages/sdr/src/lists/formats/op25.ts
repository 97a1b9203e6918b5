// trunk.tsv: a row is a system, with all its control channels in one cell.
import type { TableLayout } from '../table-reader.js';

export const op25: TableLayout = {
  id: 'op25',
  title: "op25's trunk.tsv",
  matches: (has) => has('sysname', 'controlchannellist'),
  // op25 goes by the decimal point, which a spreadsheet drops from 852.0.
  usualUnit: (digits) => (digits.includes('.') || Number(digits) < 10_000 ? 'MHz' : 'Hz'),
  frequencies: ([list = '']) => list.split(/[,\s]+/).filter((text) => text !== ''),
  details: (cell) => ({
    name: cell('sysname'),
    system: cell('sysname'),
    mode: `P25 ${cell('modulation').toUpperCase().replace('FSK4', 'C4FM')}`,
    control: true,
  }),
};
