// A list without a header: on each line several frequencies, or one with a name beside it.
import { TuneplanError, type Unit } from '@tuneplan/model';
import { counted, firstFew } from '../text.js';
import { LIST_LIMITS } from '../limits.js';
import { enforceLimit } from '@tuneplan/model/documents';
import { readColumn } from './columns.js';
import { readNumber } from './numbers.js';
import { isRemark, type Row, type Rows, type SkippedRow } from './rows.js';

interface Word {
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

const END = String.raw`(?![^\s,;|"])`;
const UNIT = String.raw`(?: *[kmg]?hz|[kmg])?`;
const WORD = new RegExp(
  [
    // Spaces part thousands only where the groups could hardly be frequencies of their own.
    String.raw`\d{1,3}(?: \d{3}){1,2} \d00${UNIT}${END}`,
    // A comma between digits belongs to the number, unless more numbers hang on.
    String.raw`(?:\d{1,3}(?:\.\d{3})+,\d+|\d{1,3}(?:,\d{3}){2,3}|\d,\d{3}\.\d+|\d{1,4},\d{1,6}|\d+,\d{1,3})(?:e[+-]?\d+)?${UNIT}${END}(?!,\d)`,
    String.raw`[+-]?[\d.']{1,40}(?:e[+-]?\d+)?(?: *[kmg]?hz| [kmg](?= *(?:[,;]|$)))${END}`,
    String.raw`[^\s,;|":=]+`,
  ].join('|'),
  'gi',
);

function wordsOf(line: string): Word[] {
  return [...line.matchAll(WORD)].map(({ 0: text, index }) => ({
    text,
    from: index,
    to: index + text.length,
  }));
}

/** A small whole number beside a name is more often a channel's number than its frequency. */
function looksLikeFrequency({ text }: Word): boolean {
  return !/^\d{1,4}$/.test(text);
}

export function readPlain(lines: readonly string[], notes: string[]): Rows {
  const rows: Row[] = [];
  const skipped: SkippedRow[] = [];
  const titles: number[] = [];
  const namesWithNumbers: number[] = [];
  const groupedLines: number[] = [];
  let frequencyUnit: Unit | undefined;

  for (const [at, original] of lines.entries()) {
    const line = at + 1;
    const [text, comment] = isRemark(original)
      ? ['']
      : original.normalize('NFKC').split(/\s#(?=\s)/);
    const words = wordsOf(text);
    const numbers = words.filter((word) => readNumber(word.text));
    if (numbers.length === 0 && rows.length === 0) {
      const { key, unit } = readColumn(original);
      if (key === '' || /freq|^unit/.test(key)) frequencyUnit = unit ?? frequencyUnit;
    }
    if (words.length === 0) continue;

    if (numbers.length === words.length) {
      const title = titles.at(-1);
      if (rows.length === 0 && title !== undefined && isHeaderOf(lines[title - 1], text)) {
        const message = 'no column is called Frequency; name the one that holds them with --column';
        throw new TuneplanError('invalid-input', [{ line: title, message }]);
      }
      if (/^\s*\d,\d{3}\.\d+\s*$/.test(text)) groupedLines.push(line);
      for (const number of numbers) rows.push({ line, frequency: number.text, name: comment });
      enforceLimit(rows.length, LIST_LIMITS.lines, 'or more frequencies in the list', []);
      continue;
    }
    const chosen = frequencyAmong(numbers, words, text);
    if (chosen) {
      const name = `${text.slice(0, chosen.from)} ${text.slice(chosen.to)}`;
      rows.push({ line, frequency: chosen.text, name: tidyName(name) });
      if (numbers.filter(looksLikeFrequency).length > 1) namesWithNumbers.push(line);
    } else if (rows.length === 0 && !/\d/.test(text)) {
      titles.push(line);
    } else {
      const reason =
        numbers.length === 0
          ? 'no frequency in the line'
          : 'not clear which number is the frequency; put it first, or add a header';
      skipped.push({ line, text: original.trim(), reason });
    }
  }

  if (titles.length > 0) {
    notes.push(`Passed over ${counted(titles.length, 'line')} above the first frequency.`);
  }
  if (namesWithNumbers.length > 0) {
    const where = firstFew(namesWithNumbers, String);
    notes.push(`Numbers after the first were read as part of the name in line ${where}.`);
  }
  if (groupedLines.length > 0) {
    const where = firstFew(groupedLines, String);
    notes.push(
      `The comma was read as a thousands separator in line ${where}. If it parts two columns, add a header.`,
    );
  }
  const semicolons = lines.some((line) => /\d,\d+\s*;|;\s*\d+,\d/.test(line.slice(0, 200)));
  return { format: 'plain', rows, skipped, filtered: 0, frequencyUnit, semicolons };
}

function isHeaderOf(title: string, row: string): boolean {
  const cellsIn = (line: string, delimiter: string): number =>
    line.split(delimiter).filter((cell) => cell.trim()).length;
  return [...',;\t|'].some(
    (delimiter) =>
      cellsIn(title, delimiter) > 1 && cellsIn(title, delimiter) === cellsIn(row, delimiter),
  );
}

function frequencyAmong(
  numbers: readonly Word[],
  words: readonly Word[],
  line: string,
): Word | undefined {
  const likely = numbers.filter(looksLikeFrequency);
  if (likely.length === 1) return likely[0];
  if (likely.length > 1) return likely[0] === words[0] ? likely[0] : undefined;
  if (numbers[0] === words[0]) return numbers[0];
  const setApart =
    numbers.length === 1 && /[,;|:=\t][ "]*$/.test(line.slice(0, numbers[0].from).slice(-20));
  return setApart ? numbers[0] : undefined;
}

function tidyName(text: string): string {
  return text
    .slice(0, 1000)
    .split(/[,;|\t"]/)
    .map((part) => part.trim())
    .join(' ')
    .replace(/ +/g, ' ')
    .replace(/^(?:\s|[-–:*=](?=\s))+|[\s:=–-]+$/g, '');
}
