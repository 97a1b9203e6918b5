export { TableError } from './error.js';
export type { TableLimits } from './limits.js';
export { loadWorkbook, readTables, type Table, type TableRow } from './read.js';
export {
  cellsOf,
  enforceCellLimit,
  forEachRecord,
  hasOpenQuote,
  isRule,
  SEPARATORS,
} from './records.js';
export { isZip, splitLines, tableText } from './text.js';
export type { Sheet } from './workbook.js';
export { scanXml } from './xml.js';
