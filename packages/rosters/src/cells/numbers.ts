// Numbers as spreadsheets write them, with either decimal mark, grouping and a currency.

/** Could be a fraction or a thousand, as 1,250 could. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const LONGEST_NUMBER = 400;

function bare(cell: string): string {
  return cell
    .normalize('NFKC')
    .replace('\u2212', '-')
    .replace(/\p{Sc}|^(?!MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]{3} | (?!HRS|MIN|UTC|GMT)[A-Z]{3}$/gu, '')
    .trim()
    .replace(/(?<=\d)[ '’](?=\d{3}(\D|$))/g, '');
}

function withMark(text: string, mark: string): string | undefined {
  const group = mark === '.' ? ',' : '.';
  const whole = `\\d*|[1-9]\\d{0,2}(?:[${group}]\\d{3})+`;
  const fits =
    /\d/.test(text) &&
    new RegExp(`^[+-]?(?:${whole})(?:[${mark}]\\d*)?(?:e[+-]?\\d+)?$`, 'i').test(text);
  return fits ? text.replaceAll(group, '').replace(mark, '.') : undefined;
}

/** A workbook's numbers have a point, but one that is stored as text may have either mark. */
export type DecimalMark = '.' | ',' | 'workbook';

/** The decimal mark that a table's cells show, or else that its separator implies. */
export function decimalMarkOf(
  cells: readonly string[],
  separator: string,
): DecimalMark | undefined {
  const marks = new Set<DecimalMark>();
  for (const cell of cells.filter((text) => /\d[.,]\d/.test(text))) {
    const fitting = (['.', ','] as const).filter(
      (mark) => withMark(bare(cell), mark) !== undefined,
    );
    if (fitting.length === 1) marks.add(fitting[0]);
  }
  if (marks.size === 0) return separator === ',' ? '.' : undefined;
  return marks.size === 1 ? [...marks][0] : undefined;
}

/** A cell's number as JSON would spell it, `ambiguous` if the table's `mark` is needed, or nothing. */
export function digitsOf(cell: string, mark: DecimalMark | undefined): string | undefined {
  if (/^\d+$/.test(cell)) return cell;
  if (cell.length > LONGEST_NUMBER) return undefined;
  const text = bare(cell);
  if (!AMBIGUOUS.test(text)) return withMark(text, '.') ?? withMark(text, ',');
  if (mark === 'workbook') return text.includes('.') ? text : 'ambiguous';
  return mark === undefined ? 'ambiguous' : withMark(text, mark);
}
