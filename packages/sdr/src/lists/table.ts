import { TuneplanError } from '@tuneplan/model';
import { enforceLimit, quote } from '@tuneplan/model/documents';
import { folded } from '../channel.js';
import { LIST_LIMITS } from '../limits.js';
import { counted, firstFew } from '../text.js';
import {
  columnsFor,
  formatOf,
  frequencyRank,
  positionOf,
  readColumn,
  requireColumn,
  type Column,
} from './columns.js';
import { forEachRecord, hasOpenQuote } from './csv.js';
import type { Header } from './header.js';
import { readNumber } from './numbers.js';
import { isRemark, type Row, type Rows, type SkippedRow } from './rows.js';

/** Keeps the rows whose `column` is `value`, in any letter case. */
export interface RowFilter {
  readonly column: string;
  readonly value: string;
}

type Cells = readonly string[];

export function readTable(
  lines: readonly string[],
  header: Header,
  where: readonly RowFilter[],
  notes: string[],
): Rows {
  const { columns, delimiter } = header;
  enforceLimit(columns.length, LIST_LIMITS.columns, 'or more columns', []);
  const format = formatOf(columns);
  const frequencyAt = frequencyColumn(header, notes);
  const [widthAt] = columnsFor('width', columns);
  const [modeAt] = columnsFor('mode', columns);
  const [priorityAt] = columnsFor('priority', columns);
  const enableAt = Math.max(positionOf('enable', columns), positionOf('enabled', columns));
  const nameOf = nameReader(columns, format === 'ourairports');
  const passes = rowTest(where, columns);

  const rows: Row[] = [];
  const skipped: SkippedRow[] = [];
  const remarks: number[] = [];
  const runOns: number[] = [];
  let filtered = 0;
  let lastCells: Cells = [];
  let [frequencyUnit, widthUnit] = [columns[frequencyAt].unit, columns[widthAt]?.unit];

  // GQRX never quotes, so a name may begin with a quotation mark that is never closed.
  const quoted = format !== 'gqrx' || !lines.some(hasOpenQuote);
  forEachRecord(lines, header.at + 1, { delimiter, quoted }, (cells, line, lineCount) => {
    const frequency = cells[frequencyAt]?.trim() ?? '';
    const skip = (reason: string, text = frequency): unknown =>
      skipped.push({ line, text, reason });
    if (frequency === '' && cells.every((cell) => cell.trim() === '')) return;
    if (lineCount > 1) runOns.push(line);

    if (isRemark(cells[0]) && (/^#\s/.test(cells[0]) || !readNumber(frequency))) {
      remarks.push(line);
    } else if (rows.length + skipped.length + filtered === 0 && isUnitRow(cells, frequency)) {
      frequencyUnit ??= readColumn(frequency).unit;
      widthUnit ??= readColumn(cells[widthAt] ?? '').unit;
      notes.push(`Line ${line} was read as a row of units.`);
    } else if (!passes(cells)) {
      filtered++;
    } else if (mayHaveShifted(cells, columns.length, frequencyAt)) {
      skip(`more cells than the header has; put quotes around text with ${quote(delimiter)}`);
    } else if (enableAt >= 0 && /^(false|no|off|0)$/i.test(cells[enableAt]?.trim() ?? '')) {
      skip(`switched off in the column ${quote(columns[enableAt].title)}`);
    } else {
      const mode = cellAt(cells, modeAt);
      const width = cellAt(cells, widthAt);
      const priority = cellAt(cells, priorityAt);
      rows.push({ line, frequency, name: nameOf(cells), mode, width, priority });
      lastCells = cells;
    }
  });
  const total = rows.length > 1 && lastCells.some(isTotalLabel) ? rows.pop() : undefined;
  if (total) skipped.push({ line: total.line, text: total.frequency, reason: 'a total' });

  const above = lines.slice(0, header.at).filter((line) => /[^\s,;|]/.test(line)).length;
  if (above > 0 && format !== 'gqrx') {
    notes.push(`Passed over ${counted(above, 'line')} above the header in line ${header.at + 1}.`);
  }
  if (remarks.length > 0) {
    notes.push(
      `Passed over ${counted(remarks.length, 'comment')}: line ${firstFew(remarks, String)}.`,
    );
  }
  if (runOns.length > 0) {
    notes.push(`A quoted cell runs on over the lines below line ${firstFew(runOns, String)}.`);
  }
  const semicolons = delimiter === ';';
  return { format, rows, skipped, filtered, frequencyUnit, widthUnit, semicolons };
}

function cellAt(cells: Cells, at: number | undefined): string | undefined {
  return at === undefined ? undefined : cells[at];
}

function frequencyColumn({ at, columns, frequencies }: Header, notes: string[]): number {
  const titleOf = (position: number): string => quote(columns[position].title);
  if (frequencies.length > 1) {
    const message = `the frequency could be in ${firstFew(frequencies, titleOf)}; choose with --column`;
    throw new TuneplanError('invalid-input', [{ line: at + 1, message }]);
  }
  const [chosen] = frequencies;
  const rivals = columns.filter((column) => frequencyRank(column) < Infinity).length > 1;
  if (rivals || frequencyRank(columns[chosen]) > 0) {
    notes.push(
      `Frequencies were read from the column ${titleOf(chosen)}; --column chooses another.`,
    );
  }
  return chosen;
}

function nameReader(columns: readonly Column[], airports: boolean): (cells: Cells) => string {
  if (airports) {
    const [airport, type, description] = ['airportident', 'type', 'description'].map((key) =>
      positionOf(key, columns),
    );
    return (cells) => {
      const kind = cells[type]?.trim() ?? '';
      const detail = cells[description]?.trim() ?? '';
      return `${cells[airport]?.trim() ?? ''} ${kind}${detail === kind ? '' : ` ${detail}`}`;
    };
  }
  const positions = columnsFor('name', columns);
  return (cells) => positions.map((at) => cells[at]).find((cell) => cell?.trim()) ?? '';
}

/** Filters on one column are alternatives; those on different columns must all hold. */
function rowTest(
  where: readonly RowFilter[],
  columns: readonly Column[],
): (cells: Cells) => boolean {
  const wanted = new Map<number, Set<string>>();
  for (const { column, value } of where) {
    const at = requireColumn(column, columns);
    wanted.set(at, (wanted.get(at) ?? new Set<string>()).add(folded(value)));
  }
  const tests = [...wanted].map(([at, values]) => (cells: Cells): boolean => {
    const cell = cells[at] ?? '';
    // A GQRX bookmark may have several tags.
    const parts = columns[at].key === 'tags' ? [cell, ...cell.split(',')] : [cell];
    return parts.some((part) => values.has(folded(part)));
  });
  return (cells) => tests.every((test) => test(cells));
}

function isTotalLabel(cell: string): boolean {
  return /^((grand |sub)?totals?|sum|summe|gesamt):?$/.test(folded(cell));
}

function isUnitRow(cells: Cells, frequency: string): boolean {
  const { key, unit } = readColumn(frequency);
  return key === '' && (unit !== undefined || cells.every((cell) => readColumn(cell).key === ''));
}

/** A separator inside an unquoted cell moves later cells along, or cuts a decimal comma's number. */
function mayHaveShifted(cells: Cells, width: number, frequencyAt: number): boolean {
  if (cells.length <= width || cells.slice(width).every((cell) => cell.trim() === '')) return false;
  return frequencyAt > 0 || /^\d/.test(cells[1]);
}
