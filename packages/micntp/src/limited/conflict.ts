/*
 * Which hard rows and limits cannot hold together. Where even fractions fail, the duals of the
 * least total violation name them. A deletion filter then narrows the conflict: it leaves out ever
 * smaller groups of its members for as long as the rest is proved to fail.
 */
import { SHORTAGE_NOISE } from '../instance/rounding.js';
import { indicesWhere, scatter } from '../solvers/covering.js';
import { branchAndBound } from '../solvers/highs.js';
import type { Run } from '../solvers/run.js';
import { NARROWING } from '../tuning.js';
import type { LimitedCovering } from './limited-covering.js';
import { packed, type Program } from './program.js';
import { farkasDuals } from './relax.js';

/** Rows of the covering, and indices of limits, that no answer satisfies together. */
export interface InfeasibleSubset {
  rows: number[];
  limits: number[];
}

export function wholeConflict({ residual }: LimitedCovering): InfeasibleSubset {
  return {
    rows: indicesWhere(residual.penalties, (penalty) => penalty === Infinity),
    limits: [...residual.problem.limits.keys()],
  };
}

/** The members that show that not even fractions satisfy them all, if that can be shown. */
export function fractionalConflict(
  limited: LimitedCovering,
  members: InfeasibleSubset,
  run: Run,
): Promise<InfeasibleSubset | undefined> {
  return refuted(limited, members, programOn(limited, members), run);
}

async function refuted(
  limited: LimitedCovering,
  members: InfeasibleSubset,
  { program, rows }: Part,
  run: Run,
): Promise<InfeasibleSubset | undefined> {
  const share = limited.whole ? 0 : SHORTAGE_NOISE;
  const noise = Float64Array.from(rows, (row) => share * limited.magnitudes[row]);
  const duals = await farkasDuals(program, run, noise);
  if (duals === undefined) return undefined;
  return {
    rows: members.rows.filter((_, row) => duals[row] > 0),
    limits: members.limits.filter((_, limit) => duals[members.rows.length + limit] < 0),
  };
}

/** Unless time or effort runs out first, no member of the result can be left out. */
export function narrowConflict(
  limited: LimitedCovering,
  proved: InfeasibleSubset,
  run: Run,
): Promise<InfeasibleSubset> {
  return new Narrowing(limited, proved, run).narrow();
}

type Kind = keyof InfeasibleSubset;
type Trial = 'fails' | 'holds' | 'unsettled';

class Narrowing {
  private effort = NARROWING.entries;
  private nodes = NARROWING.nodes;
  /** The members without which the rest has an answer. So has any part of that rest. */
  private readonly needed = { rows: new Set<number>(), limits: new Set<number>() };

  constructor(
    private readonly limited: LimitedCovering,
    private subset: InfeasibleSubset,
    private readonly run: Run,
  ) {}

  /** A member that one pass cannot settle may be easy in the next, when the rest has shrunk. */
  async narrow(): Promise<InfeasibleSubset> {
    const count = ({ rows, limits }: InfeasibleSubset): number => rows.length + limits.length;
    const { needed } = this;
    for (let isFirst = true; !this.isOver; isFirst = false) {
      const before = count(this.subset);
      for (const kind of ['limits', 'rows'] as const) {
        let size = isFirst ? this.subset[kind].length : 1;
        for (; size > 0; size = size === 1 ? 0 : Math.ceil(size / 2))
          await this.leaveOut(kind, size);
      }
      if (needed.rows.size + needed.limits.size === count(this.subset)) break;
      if (count(this.subset) < before) continue;
      if (!this.limited.whole || this.nodes >= NARROWING.mostNodes) break;
      this.nodes *= NARROWING.growth;
    }
    return this.subset;
  }

  private get isOver(): boolean {
    return this.effort <= 0 || this.run.shouldStop();
  }

  /** Tries to do without each group of this many members in turn. */
  private async leaveOut(kind: Kind, size: number): Promise<void> {
    const needed = this.needed[kind];
    for (let first = 0; first < this.subset[kind].length && !this.isOver;) {
      const group = this.subset[kind].slice(first, first + size);
      const fewer = { ...this.subset, [kind]: this.subset[kind].toSpliced(first, size) };
      const trial = group.some((member) => needed.has(member)) ? 'holds' : await this.try(fewer);
      if (trial === 'holds' && group.length === 1) needed.add(group[0]);
      if (trial === 'fails') this.subset = fewer;
      else first += size;
    }
  }

  private async try(members: InfeasibleSubset): Promise<Trial> {
    // The minimums keep every limit, and all covers together meet every row.
    if (members.rows.length === 0 || members.limits.length === 0) return 'holds';
    const { limited, run, nodes } = this;
    const part = programOn(limited, members);
    const entries = part.program.columns.rows.length;
    this.effort -= entries * (1 + entries / NARROWING.slowEntries);
    if ((await refuted(limited, members, part, run)) !== undefined) return 'fails';
    if (!limited.whole || entries > NARROWING.wholeEntries) return 'unsettled';
    const trial = await searchWhole(limited, members, part, nodes, run);
    if (trial === 'unsettled') this.effort -= entries * nodes * NARROWING.nodeShare;
    return trial;
  }
}

async function searchWhole(
  limited: LimitedCovering,
  members: InfeasibleSubset,
  { program, columns }: Part,
  nodeLimit: number,
  run: Run,
): Promise<Trial> {
  const [rows, limits] = [new Set(members.rows), new Set(members.limits)];
  let found = false;
  const result = await branchAndBound(
    program,
    {
      toBeat: Infinity,
      nodeLimit,
      isDone: () => found,
      isFeasible(some) {
        const amounts = scatter(some, columns, limited.program.costs.length);
        return (
          !limited.shortIn(amounts).some((row) => rows.has(row)) &&
          !limited.brokenBy(amounts).some((limit) => limits.has(limit))
        );
      },
      onAnswer: () => (found = true),
      onBound: () => {},
    },
    run,
  );
  if (found) return 'holds';
  return result === 'proved' ? 'fails' : 'unsettled';
}

/** A program of some rows and columns, with their indices in the whole. */
interface Part {
  program: Program;
  rows: number[];
  columns: number[];
}

/** The members' rows alone, by the columns that serve them, at no cost. */
function programOn(
  { program, residual: { covering } }: LimitedCovering,
  members: InfeasibleSubset,
): Part {
  const rows = [...members.rows, ...members.limits.map((limit) => covering.rowCount + limit)];
  const indexOf = new Map(rows.map((row, index) => [row, index]));
  const serving = [...new Set(members.rows.flatMap((row) => [...covering.columnsOf(row)]))];
  const columns: number[] = [];
  const kept = { starts: [0], rows: [] as number[], values: [] as number[] };
  const { starts, rows: entryRows, values } = program.columns;
  // On few rows many columns are alike, and one that can meet its rows alone stands for the others.
  const ample = new Set<string>();
  for (const column of serving.sort((a, b) => a - b)) {
    const own = { rows: [] as number[], values: [] as number[] };
    let need = 0;
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      const index = indexOf.get(entryRows[entry]);
      if (index === undefined) continue;
      own.rows.push(index);
      own.values.push(values[entry]);
      need = Math.max(need, program.rowLower[entryRows[entry]]);
    }
    const key = `${own.rows} ${own.values}`;
    if (ample.has(key)) continue;
    if (covering.upper[column] >= need) ample.add(key);
    columns.push(column);
    own.rows.forEach((row, at) => {
      kept.rows.push(row);
      kept.values.push(own.values[at]);
    });
    kept.starts.push(kept.rows.length);
  }
  return {
    rows,
    columns,
    program: {
      costs: new Float64Array(columns.length),
      columnUpper: Float64Array.from(columns, (column) => covering.upper[column]),
      rowLower: Float64Array.from(rows, (row) => program.rowLower[row]),
      rowUpper: Float64Array.from(rows, (row) => program.rowUpper[row]),
      columns: packed(kept),
    },
  };
}
