import {
  leastReceiversAllocator,
  leastShortfallShares,
  loadLinearSolver,
  type Allocator,
  type LinearSolverSource,
} from '@tuneplan/allocation';
import { leftRightBlocks, sweepBlocks, type BlockGenerator } from '@tuneplan/blocks';
import {
  constructByPriority,
  constructForLeastShortfall,
  type PlanConstructor,
} from '@tuneplan/construction';
import { quote, suggest } from '@tuneplan/documents';
import { TuneplanError } from '@tuneplan/model';
import {
  checkedAllocator,
  checkedConstructor,
  checkedGenerator,
  checkStrategy,
} from './own-strategy.js';

/** The three steps from goals to a plan. Spread a built-in one to replace a step with your own. */
export interface Strategy {
  /** Snapshots record it. */
  readonly name: string;
  /**
   * Lists the blocks: the configurations worth using, and the goals that each sees. It is called
   * again only when emitters, surveys or noise have changed.
   */
  readonly generateBlocks: BlockGenerator;
  /** Gives each block its share: how often it should be placed in an average slot. */
  readonly allocate: Allocator;
  /** Places blocks in the slots of one plan. */
  readonly construct: PlanConstructor;
  /** Whether other nodes join a user request that sees a track, so that the track is realized. */
  readonly joinsUsers?: boolean;
  /**
   * Whether deadlines get their receivers first, and `construct` is told what retunes and dwells
   * cost. Otherwise a deadline counts as a rate.
   */
  readonly keepsTime?: boolean;
  /** Whether the steps are given a `pace`, which serves goals ahead of coming user requests. */
  readonly foreseesUsers?: boolean;
}

/** The built-in strategies. `thesis` is the method that the project started from, for comparison. */
export type StrategyName = 'balanced' | 'thesis';

/** The strategy to plan with. It calls the steps that `choice` has at the time, and checks them. */
export async function strategyFor(choice: StrategyName | Strategy): Promise<Strategy> {
  if (typeof choice === 'string') return loadStrategy(choice);
  checkStrategy(choice);
  const { name, joinsUsers, keepsTime, foreseesUsers } = choice;
  return {
    name,
    generateBlocks: checkedGenerator((problem, earlier) => choice.generateBlocks(problem, earlier)),
    allocate: checkedAllocator((problem) => choice.allocate(problem)),
    construct: checkedConstructor((problem) => choice.construct(problem)),
    joinsUsers,
    keepsTime,
    foreseesUsers,
  };
}

/**
 * A built-in strategy, to plan with or to spread into your own.
 *
 * @param highs Where the WebAssembly of HiGHS is, if it cannot be found. Only `thesis` loads it.
 * @throws TuneplanError for any other name.
 * @example
 * const mine: Strategy = { ...(await loadStrategy('balanced')), name: 'mine', construct };
 */
export async function loadStrategy(
  name: StrategyName,
  highs?: LinearSolverSource,
): Promise<Strategy> {
  switch (name) {
    case 'balanced':
      return {
        name,
        generateBlocks: sweepBlocks,
        allocate: leastShortfallShares,
        construct: constructForLeastShortfall,
        joinsUsers: true,
        keepsTime: true,
        foreseesUsers: true,
      };
    case 'thesis': {
      const allocate = leastReceiversAllocator(await loadLinearSolver(highs));
      return { name, generateBlocks: leftRightBlocks, allocate, construct: constructByPriority };
    }
    default: {
      const meant = suggest(String(name), ['balanced', 'thesis']);
      const hint = meant ? `; did you mean "${meant}"?` : '';
      throw new TuneplanError(
        'invalid-input',
        `strategy: expected balanced or thesis, got ${quote(String(name))}${hint}`,
      );
    }
  }
}
