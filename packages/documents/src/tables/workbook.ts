// .xlsx workbooks. The library that reads them sets no limits, so it gets only what has been measured.
import { Unzip, UnzipInflate, zipSync } from 'fflate';
import readSheets from 'read-excel-file/universal';
import { TableError } from './error.js';
import { enforceLimit, type TableLimits } from './limits.js';
import { fillMerged, sheetText, type Merge } from './sheet-text.js';
import { scanXml } from './xml.js';

export interface Sheet {
  readonly name: string;
  /** A line for each row, with tabs between the cells. */
  readonly text: string;
}

/** Deflate expands a thousandfold at most, so no step overshoots the limit by more than 16 MiB. */
const STEP_BYTES = 16_384;
const MOST_PARTS = 10_000;

/** The XML parts of an archive. The sizes that it declares are not believed. */
function unpack(archive: Uint8Array, limits: TableLimits): Map<string, Uint8Array<ArrayBuffer>[]> {
  const parts = new Map<string, Uint8Array<ArrayBuffer>[]>();
  let size = 0;
  let failure: Error | undefined;
  const unzip = new Unzip((file) => {
    if (!/^(xl\/.*\.(xml|rels)|content\.xml)$/.test(file.name)) return;
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    parts.set(file.name, chunks);
    file.ondata = (error, chunk) => {
      if (error) return void (failure ??= error);
      size += chunk.length;
      chunks.push(chunk as Uint8Array<ArrayBuffer>);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < archive.length; at += STEP_BYTES) {
    unzip.push(archive.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= archive.length);
    if (failure) throw failure;
    enforceLimit(size, limits.unpackedBytes, 'or more bytes in the unpacked workbook');
    enforceLimit(parts.size, MOST_PARTS, 'or more parts in the workbook');
  }
  return parts;
}

/** The row and column of a place such as `B7`, counted from 1. */
function placeOf(name = ''): [row: number, column: number] {
  const [, letters, digits] = /^(\D*)(.*)$/s.exec(name) ?? [];
  const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
  return [Number(digits) || 0, column];
}

/** What the parts say besides their cells' values. */
class Survey {
  /** Of the rectangles that the sheets fill. One far cell is enough to make one huge. */
  private cells = 0;
  private readonly links = new Map<string, string>();
  private readonly targets = new Map<string, string>();
  private readonly merges = new Map<string, Merge[]>();

  constructor(private readonly limits: TableLimits) {}

  add(path: string, part: Uint8Array): void {
    let [row, column, rows, columns] = [0, 0, 0, 0];
    const merges: Merge[] = [];
    this.merges.set(path, merges);
    scanXml(new TextDecoder().decode(part), {
      openTag: (name, attributes, decode) => {
        const tag = name.slice(name.indexOf(':') + 1);
        if (tag === 'row') row = Math.max(row + 1, Number(attributes().r) || 0);
        else if (tag === 'c') {
          const place = placeOf(attributes().r);
          [row, column] = [Math.max(row, place[0]), place[1]];
        } else if (tag === 'v' || tag === 'is') {
          // Cells that are only coloured take no room, but empty rows do.
          [rows, columns] = [row, Math.max(columns, column)];
        } else if (tag === 'mergeCell') {
          const [from, to = from] = (attributes().ref ?? '').split(':').map(placeOf);
          merges.push({ rows: [from[0] - 1, to[0] - 1], columns: [from[1] - 1, to[1] - 1] });
        } else if (tag === 'sheet' && path === 'xl/workbook.xml') {
          const link = Object.entries(attributes()).find(([key]) => key.endsWith(':id'));
          this.links.set(decode(attributes().name ?? ''), link?.[1] ?? '');
        } else if (tag === 'Relationship' && path === 'xl/_rels/workbook.xml.rels') {
          const { Id, Target = '' } = attributes();
          this.targets.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`);
        }
      },
    });
    enforceLimit(rows, this.limits.lines, 'rows in a sheet');
    enforceLimit(columns, this.limits.columns, 'columns in a sheet');
    enforceLimit((this.cells += Math.max(row, rows * columns)), this.limits.cells, 'cells');
  }

  mergesIn(sheet: string): Merge[] {
    return this.merges.get(this.targets.get(this.links.get(sheet) ?? '') ?? '') ?? [];
  }
}

export async function readWorkbook(archive: Uint8Array, limits: TableLimits): Promise<Sheet[]> {
  enforceLimit(archive.length, limits.bytes, `bytes in the ${limits.noun}`);
  const advice = `save the ${limits.noun} as CSV`;
  try {
    const unpacked = unpack(archive, limits);
    if (!unpacked.has('xl/workbook.xml')) {
      const kind = unpacked.has('content.xml') ? 'an OpenDocument file' : 'an archive';
      throw new TableError('syntax', `this is ${kind}, and no .xlsx workbook; ${advice} or .xlsx`);
    }
    const parts: Record<string, Uint8Array> = {};
    const survey = new Survey(limits);
    for (const [path, chunks] of unpacked) {
      parts[path] = new Uint8Array(await new Blob(chunks).arrayBuffer());
      survey.add(path, parts[path]);
    }
    const measured = zipSync(parts, { level: 0 }) as Uint8Array<ArrayBuffer>;
    let [merged, size] = [0, 0];
    return (await readSheets(new Blob([measured]))).map(({ sheet, data }) => {
      fillMerged(data, survey.mergesIn(sheet), (cells) =>
        enforceLimit((merged += cells), limits.cells, 'or more merged cells'),
      );
      // Many cells may share one long text.
      const text = sheetText(data, (length) =>
        enforceLimit((size += length), limits.bytes, 'or more characters in the cells'),
      );
      return { name: sheet, text };
    });
  } catch (error) {
    if (error instanceof TableError) throw error;
    const reason = error instanceof Error ? error.message : String(error);
    throw new TableError('syntax', `this workbook is damaged (${reason}); ${advice}`);
  }
}
