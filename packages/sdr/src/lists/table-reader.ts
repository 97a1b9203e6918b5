// The rows under one header.
import { counted, firstFew, quote } from '@tuneplan/documents';
import type { Unit } from '@tuneplan/model';
import { enforceLimit } from '@tuneplan/model/internal';
import { folded, type Mutable } from '../channel.js';
import { LIST_LIMITS } from '../limits.js';
import { columnsFor, frequencyRank, positionOf, readColumn } from './columns.js';
import { detailReader, isOff, splitControlMark, widthNamed } from './details.js';
import { RowTest } from './filter.js';
import { refusal, type Format } from './format.js';
import { frequenciesIn, type Listed } from './frequency-cell.js';
import type { Header } from './header.js';
import { readNumber } from './numbers.js';
import type { ListOptions } from './options.js';
import { isRemark, type Details, type Row, type Rows, type SkippedRow } from './rows.js';
import { ToneReader } from './tones.js';

type Cells = readonly string[];

/** A row's trimmed cell, by the key of its column. Empty if there is none. */
export type CellReader = (key: string) => string;

export interface TableLayout extends Pick<Format, 'id' | 'title'> {
  /** Whether a header is this format's, by the keys of its columns. */
  matches(has: (...keys: string[]) => boolean): boolean;
  readonly usualUnit?: Rows['usualUnit'];
  readonly widthUnit?: Unit;
  /** The format has decimal points, so its semicolons are no sign of decimal commas. */
  readonly decimalPoints?: boolean;
  /** The format never quotes, and has a section of its own above the header. */
  readonly sectioned?: boolean;
  /** What differs from the reading of an ordinary table. */
  details?(cell: CellReader): Details;
  /** The tone that the receiver waits for, if the format has rules of its own. */
  tone?(cell: CellReader): string | undefined;
  /** Why a row gives no channel, if it does not. */
  objection?(cell: CellReader): string | undefined;
  /** The frequencies of a row that has several, from its frequency cell and the untitled ones after it. */
  frequencies?(cells: Cells): string[];
}

/** What is told of the rows in which it was met. */
const REMARKS = {
  comment: (count: number) => `Passed over ${counted(count, 'comment')}: line`,
  runOn: () => 'A quoted cell runs on over the lines below line',
  extra: () => 'Text beyond the last column was passed over in line',
  several: () => 'A cell has several frequencies, and each was read: line',
  marked: () => 'A mark beside the frequency, such as *, was passed over in line',
  passband: () => 'A range of a downlink was read as one channel of that width: line',
  beacon: () =>
    'Beacons were read only where there is no downlink (--column beacon reads all): line',
};

export class TableReader {
  /** The lines that do not fit the header. */
  strays = 0;
  private readonly rows: Row[] = [];
  private readonly skipped: SkippedRow[] = [];
  private filtered = 0;
  private readonly remarks = new Map<keyof typeof REMARKS, number[]>();
  private readonly used = new Set<number | undefined>();
  private readonly at: Partial<
    Record<'width' | 'priority' | 'enable' | 'beacon' | 'upper', number>
  >;
  private readonly frequencyAt: number;
  private readonly isDownlink: boolean;
  /** Whether a row's frequencies may run on beyond their column. */
  private readonly runsOn: boolean;
  private readonly test: RowTest;
  private readonly tones?: ToneReader;
  private readonly addDetails: ReturnType<typeof detailReader>;
  private readonly cell: CellReader;
  private frequencyUnit?: Unit;
  private widthUnit?: Unit;
  private unitLine?: number;
  private cells: Cells = [];
  private lastCells: Cells = [];

  constructor(
    readonly header: Header,
    readonly layout: TableLayout,
    private readonly options: ListOptions,
  ) {
    const { columns } = header;
    enforceLimit(columns.length, LIST_LIMITS.columns, 'or more columns', []);
    this.frequencyAt = frequencyColumn(header);
    this.isDownlink = columns[this.frequencyAt].key.includes('downlink');
    const beside = (part: 'beacon' | 'upper'): number | undefined =>
      this.isDownlink ? columnsFor(part, columns)[0] : undefined;
    this.at = {
      width: columnsFor('width', columns)[0],
      priority: columnsFor('priority', columns)[0],
      enable: columnsFor('enable', columns)[0],
      beacon: options.column === undefined ? beside('beacon') : undefined,
      upper: beside('upper'),
    };
    this.frequencyUnit = columns[this.frequencyAt].unit;
    this.widthUnit = columns[this.at.width ?? -1]?.unit;
    this.runsOn =
      layout.frequencies !== undefined &&
      columns.slice(this.frequencyAt + 1).every(({ key }) => !key);
    this.test = new RowTest(options.where ?? [], columns, header.at + 1);
    this.tones = layout.tone ? undefined : new ToneReader(columns);
    this.addDetails = detailReader(columns, this.used);
    const { width, priority, enable, upper } = this.at;
    for (const at of [
      this.frequencyAt,
      width,
      priority,
      enable,
      upper,
      ...(this.tones?.used ?? []),
      ...this.test.positions,
    ])
      this.used.add(at);
    const positions = new Map<string, number>();
    this.cell = (key) => {
      if (!positions.has(key)) this.used.add(positions.set(key, positionOf(key, columns)).get(key));
      return this.text(positions.get(key));
    };
  }

  get records(): number {
    return this.rows.length + this.skipped.length + this.filtered;
  }

  get isFresh(): boolean {
    return this.records === 0;
  }

  /** Returns how many frequencies the record gave. */
  add(cells: Cells, line: number, lineCount: number): number {
    const { columns, delimiter } = this.header;
    const { layout, frequencyAt, at } = this;
    this.cells = cells;
    const frequency = this.text(frequencyAt);
    const before = this.rows.length;
    if (lineCount > 1) this.remark('runOn', line);
    // A row of the table that lacks its frequency still has the separators.
    const isStray =
      cells.length !== columns.length && !readNumber(splitControlMark(frequency).frequency);
    if (isStray && !layout.frequencies && !isRemark(cells[0])) this.strays++;
    const hasMore =
      !this.runsOn &&
      cells.length > columns.length &&
      cells.slice(columns.length).some((cell) => cell.trim());

    let objection: string | undefined;
    if (isRemark(cells[0]) && (/^#\s/.test(cells[0]) || !readNumber(frequency))) {
      this.remark('comment', line);
    } else if (this.isFresh && isUnitRow(cells, frequency)) {
      this.frequencyUnit ??= readColumn(frequency).unit;
      this.widthUnit ??= readColumn(this.text(at.width)).unit;
      this.unitLine = line;
    } else if (this.options.where?.length && !this.test.passes(cells)) {
      this.filtered++;
    } else if (hasMore && mayHaveShifted(cells, columns.length, frequencyAt)) {
      objection = `more cells than the header has; put quotes around text with ${quote(delimiter)}`;
    } else if (at.enable !== undefined && isOff(cells[at.enable])) {
      objection = `switched off in the column ${quote(columns[at.enable].title)}`;
    } else if (!(objection = layout.objection?.(this.cell))) {
      if (hasMore) this.remark('extra', line);
      for (const listed of this.frequenciesOf(frequency, line))
        this.rows.push(this.rowOf(listed, line));
      this.lastCells = cells;
    }
    if (objection) this.skipped.push({ line, text: frequency, reason: objection });
    return this.rows.length - before;
  }

  finish(): Rows {
    const { rows, skipped, filtered, frequencyUnit, header, layout, options } = this;
    const total = rows.length > 1 && this.lastCells.some(isTotalLabel) ? rows.pop() : undefined;
    if (total) skipped.push({ line: total.line, text: String(total.frequency), reason: 'a total' });
    if (!frequencyUnit && !options.unit && options.column === undefined) refuseCounts(header, rows);
    return {
      rows,
      skipped,
      filtered,
      frequencyUnit,
      widthUnit: this.widthUnit ?? layout.widthUnit,
      usualUnit: layout.usualUnit,
      semicolons: header.delimiter === ';' && !layout.decimalPoints,
    };
  }

  notes(): string[] {
    const { columns } = this.header;
    const chosen = columns[this.frequencyAt];
    const notes: string[] = [];
    if (
      columns.filter((column) => frequencyRank(column) < Infinity).length > 1 ||
      frequencyRank(chosen) > 0
    ) {
      notes.push(
        `Frequencies were read from the column ${quote(chosen.title)}; --column chooses another.`,
      );
    }
    if (this.unitLine) notes.push(`Line ${this.unitLine} was read as a row of units.`);
    for (const [kind, lines] of this.remarks) {
      notes.push(`${REMARKS[kind](lines.length)} ${firstFew(lines, String)}.`);
    }
    const unused = columns.filter(({ title }, at) => title !== '' && !this.used.has(at));
    if (unused.length > 0)
      notes.push(
        `Columns that were not used: ${unused.map(({ title }) => quote(title)).join(', ')}.`,
      );
    return [...notes, ...(this.tones?.notes() ?? []), ...this.test.notes()];
  }

  private text(at: number | undefined): string {
    return (at === undefined ? '' : this.cells[at]?.trim()) ?? '';
  }

  private remark(kind: keyof typeof REMARKS, line: number): void {
    const lines = this.remarks.get(kind) ?? [];
    lines.push(line);
    this.remarks.set(kind, lines);
  }

  private frequenciesOf(cell: string, line: number): Listed[] {
    const { frequencyAt, at } = this;
    const own = this.layout.frequencies?.(
      this.cells.slice(frequencyAt, this.runsOn ? Infinity : frequencyAt + 1),
    );
    if (own?.length) return own.map((text) => ({ text }));
    let text = cell;
    if (cell === '' && this.text(at.beacon) !== '') {
      text = this.text(at.beacon);
      this.used.add(at.beacon);
      this.remark('beacon', line);
    } else if (cell !== '' && Number(this.text(at.upper)) > Number(cell))
      text = `${cell}-${this.text(at.upper)}`;
    const listed = /^[\d.]*$/.test(text) ? undefined : frequenciesIn(text, this.isDownlink);
    if (listed === undefined) return [{ text }];
    if (listed.some(({ relativeWidth }) => relativeWidth)) this.remark('passband', line);
    else this.remark(listed.length > 1 ? 'several' : 'marked', line);
    return listed;
  }

  private rowOf({ text, relativeWidth }: Listed, line: number): Row {
    const { cells, at, layout } = this;
    const { frequency, control } = splitControlMark(text);
    const width = at.width === undefined ? undefined : cells[at.width];
    const row: Mutable<Row> = {
      line,
      frequency,
      relativeWidth,
      width: this.widthUnit ? width : widthNamed(width),
      priority: at.priority === undefined ? undefined : cells[at.priority],
      name: undefined,
      description: undefined,
      tone: layout.tone ? layout.tone(this.cell) : this.tones?.read(cells, line),
      statesTone: this.tones?.hasScheme ?? true,
    };
    this.addDetails(row, cells);
    if (control) row.control = true;
    return layout.details ? Object.assign(row, layout.details(this.cell)) : row;
  }
}

function frequencyColumn({ at, columns, frequencies }: Header): number {
  if (frequencies.length === 1) return frequencies[0];
  const choices = firstFew(frequencies, (position) => quote(columns[position].title));
  throw refusal(`the frequency could be in ${choices}; choose with --column`, at + 1);
}

/** A column such as `Output` may hold watts or anything else, unless its numbers speak for it. */
function refuseCounts({ at, columns, frequencies }: Header, rows: readonly Row[]): void {
  const column = columns[frequencies[0]];
  const isCount = ({ frequency }: Row): boolean => /^\d{0,6}$/.test(String(frequency));
  if (frequencyRank(column) < 2 || rows.length === 0 || !rows.every(isCount)) return;
  const message = `the column ${quote(column.title)} has whole numbers and no unit, so it may hold no frequencies; if it does, name it with --column`;
  throw refusal(message, at + 1);
}

function isTotalLabel(cell: string): boolean {
  return /^((grand |sub)?totals?|sum|summe|gesamt):?$/.test(folded(cell));
}

function isUnitRow(cells: Cells, frequency: string): boolean {
  const { key, unit } = readColumn(frequency);
  return key === '' && (unit !== undefined || cells.every((cell) => readColumn(cell).key === ''));
}

/**
 * A separator inside an unquoted cell moves later cells along, or cuts a decimal comma's number.
 * Then the frequency, or its rest, is among as many cells after its column as there are too many.
 */
function mayHaveShifted(cells: Cells, width: number, frequencyAt: number): boolean {
  const later = cells.slice(
    frequencyAt + 1,
    frequencyAt + 1 + (frequencyAt > 0 ? cells.length - width : 1),
  );
  return (
    later.some((cell) => /^\s*\d/.test(cell)) ||
    (frequencyAt > 0 && !readNumber(cells[frequencyAt]))
  );
}
