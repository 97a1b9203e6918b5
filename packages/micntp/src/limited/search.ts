/*
 * The best answer within limits. The linear relaxation gives a bound, and with continuous variables
 * the answer too. Whole amounts are searched for by the portfolio, or by HiGHS alone in boxes.
 */
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { MicntpError } from '../error.js';
import type { Residual } from '../solvers/residual.js';
import type { Answer, Run } from '../solvers/run.js';
import { BoxSearch } from './box-search.js';
import {
  narrowConflict,
  fractionalConflict,
  wholeConflict,
  type InfeasibleSubset,
} from './conflict.js';
import { LimitedCovering } from './limited-covering.js';
import { LimitedIncumbent } from './limited-incumbent.js';
import { LimitedPortfolio } from './limited-portfolio.js';

/** Throws if the search ends with neither an answer nor a proof that there is none. */
export async function searchWithinLimits(
  residual: Residual,
  run: Run,
  method: 'lp' | 'mip' | 'portfolio',
): Promise<Answer | { subset: InfeasibleSubset }> {
  const limited = new LimitedCovering(residual);
  const [broken] = limited.brokenBy(new Float64Array(residual.covering.columnCount));
  if (broken !== undefined) return { subset: { rows: [], limits: [broken] } };

  const best = new LimitedIncumbent(limited, run);
  const everything = wholeConflict(limited);
  let conflict: InfeasibleSubset | undefined;
  const relax = async (): Promise<void> => {
    const { amounts } = await best.relax();
    if (amounts !== undefined || best.amounts !== undefined) return;
    conflict = await fractionalConflict(limited, everything, run);
    if (conflict !== undefined) best.bound = Infinity;
  };
  if (method === 'lp') await relax();
  else if (!best.isOver) {
    await (method === 'mip' ? searchBoxes(best, relax) : new LimitedPortfolio(best, relax).solve());
  }

  if (best.amounts !== undefined) return best.answer(best.amounts);
  if (best.proved) {
    conflict ??= (await fractionalConflict(limited, everything, run)) ?? everything;
    return { subset: await narrowConflict(limited, conflict, run) };
  }
  throw new MicntpError(
    'undecided',
    'found neither an answer within the limits nor a proof that there is none; ' +
      (run.shouldStop() ? 'allow more time, or ' : '') +
      'give the targets a penalty, so that they may be left unmet',
  );
}

/** Rounds of growing effort: neighbourhoods until they stop gaining, and then everything. */
async function searchBoxes(best: LimitedIncumbent, relax: () => Promise<void>): Promise<void> {
  await relax();
  const boxes = new BoxSearch(best, xoroshiro128plus(best.run.seed));
  await boxes.round();
  for (; !best.isOver && !boxes.unprovable; boxes.raiseEffort()) {
    while (!best.isOver && !boxes.isStalled) await boxes.takeTurn();
    await boxes.prove();
  }
}
