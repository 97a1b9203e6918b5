/*
 * Every constant that trades one good thing for another, by algorithm. None decides whether an
 * answer is valid or a proof true: those tolerances stand beside the arguments that rest on them.
 * Work is counted in steps and not in seconds, unless a comment says so. An entry is a 1 of the
 * containment matrix.
 */

/** Which methods a component gets, and when HiGHS has its turn. */
export const PORTFOLIO = {
  /**
   * The linear program is cheap up to this many rows, times the effort. A roster's is far cheaper,
   * and its limit is multiplied by the number of the turn.
   */
  relaxedRows: { any: 1000, longRuns: 4000 },
  /** The simplex iterations of the dive from the whole linear program, for each row. */
  diveWorkPerRow: 2,
  /** `LocalSearch` moves one unit at a time, and would creep towards larger demands for ever. */
  largestSearchedDemand: 100,
  /**
   * Only cores depend on good prices. Otherwise the volume algorithm gets few batches a turn: as
   * many as have this many entries in all, and no fewer than this.
   */
  volumePerTurn: { entries: 100_000, batches: 0.2 },
  /** With equal costs, cores pay from this many columns to a row. */
  wideColumnsPerRow: 20,
  /** HiGHS first gets this many nodes, or as many as have this many entries in all. */
  firstNodes: 300,
  firstNodeEntries: 2e7,
  /**
   * Its first try is lean: without restarts or its heuristics. That can stall on a small program
   * which the full search proves at once, so it is cut short there, and a tiny one does without.
   */
  lean: { leastEntries: 250, nodesPerEntry: 20 },
  effortGrowth: 6,
  /**
   * HiGHS may not poll for a while on more entries than this, so the best answer is reported first.
   */
  slowToStop: 5000,
  /**
   * Between two rounds of search, HiGHS takes components with at most this share of the entries.
   */
  proofShare: 1 / 8,
  /** Steps without a gain that any local search gets first: this times entries², up to a most. */
  patience: { perSquaredEntry: 10, most: 2e8 },
  /** A greedy answer is made at the prices of one in this many batches of the volume algorithm. */
  batchesPerGreedy: 3,
};

/** Dropping dominated rows and columns. */
export const PRESOLVE = {
  /** Dominance is quadratic at worst, so it gets this many steps for each entry. */
  stepsPerEntry: 300,
};

/** The dynamic program for chains, which gives up past any of these. */
export const FRONTIER = {
  /** From a column's first row to its last, in words of 32 rows. */
  widestColumnWords: 64,
  stepsPerEntry: 3000,
  mostStatesAtARow: 64,
};

/** The volume algorithm, which raises the Lagrangian bound. */
export const VOLUME = {
  /** All columns are priced after each batch. */
  stepsPerBatch: 50,
  mostBatches: 60,
  /** The columns that each row brings to the core, beyond those that its demand takes. */
  coreExtra: 4,
  /** The share of the newest subgradient in the running mean. */
  newestShare: 0.1,
  /** A step aims to close this multiple of the gap. Below `least`, the bound has converged. */
  stepFactor: { first: 0.1, least: 2e-4, most: 2, growth: 1.1, shrinkage: 0.66 },
  /** The factor shrinks after this many steps that do not raise the bound. */
  failuresToShorten: 10,
  /** The gap is taken to be at least this share of the best answer's cost. */
  leastGap: 0.01,
};

/** Row-weighting local search on cores, for unequal costs or demands. */
export const CORE_SEARCH = {
  /**
   * Searches take these widths of core in turn: a narrow one is quick, but may lack the optimum.
   */
  coreExtras: [4, 8, 3, 16, 2, 6],
  /** One search ends after this many steps without a gain, for each entry of its core. */
  stepsPerCoreEntry: 1500,
  stepsBetweenChecks: 500_000,
  priceNoise: 0.08,
  /** Further steps without a gain before HiGHS's turn, for each entry: more on a dense matrix. */
  patience: { perEntry: 1000, perMeanRowLength: 200 },
  /** With more columns chosen than this, a removal looks at a random sample of them. */
  removalSample: 200,
};

/** The moves of the weighted swap search, for equal costs and demands of 1. */
export const SWAP_SEARCH = {
  /** Weights grow by 1, so a larger start makes the search more cautious. */
  firstWeight: 16,
  /** One move in this many adds a column of the row at random. */
  randomMoveOdds: 20,
  /** The search has strayed when more rows are uncovered than this many mean columns have. */
  strayColumns: 3,
  /** It may stray for this many moves for each row. */
  strayMovesPerRow: 0.1,
  /** What a move costs beside the entries that it visits, in steps of `work`. */
  moveOverhead: 100,
};

/** The swap search's turns and restarts, in steps for each entry unless noted. */
export const SWAP_TURNS = {
  turn: 500,
  /** Between two copies of the search's best cover, each of which reads the whole matrix. */
  offer: 50,
  /** Without a gain, before a restart. The search also gets as long as its last gain took. */
  stepsToRestart: 5000,
  /** Without a gain, before HiGHS's turn, on top of `basePatience`. */
  patience: 1000,
  /** A gap of more columns than this multiplies the patience, as a proof is then far off. */
  provableGap: 4,
  /** In steps. */
  betweenChecks: 500_000,
};

/**
 * Large neighbourhood search, for demands above 1. A pair is a range to draw from for each window.
 * Work is in simplex iterations.
 */
export const WINDOW_SEARCH = {
  /** A window grows until this many rows lack something. */
  lackingRows: [70, 150],
  /** The next window starts this share of the way through the last. */
  stride: [0.3, 0.9],
  columnsPerRow: [2, 6],
  costNoise: [0, 0.008],
  roundingNoise: [0, 0.4],
  /** The share of dives that may take whole units back. They are slower, and often better. */
  freeDives: 0.5,
  /** With limits, the share of windows that come in two parts. */
  splitWindows: 0.5,
  /** The multiple of its share of an excess that a window is to save. Below 0 it saves nothing. */
  repair: [-0.5, 2],
  workPerRow: 100,
  turnPerEntry: 0.05,
  /**
   * Work without a gain before HiGHS's turn, for each entry. It is most when a proof is far off.
   */
  patience: { least: 0.1, perUnitOfGap: 5, most: 2 },
};

/** A covering's linear program, and dives from its optimum to whole amounts. */
export const DIVING = {
  /** Costs are scaled until a typical unit costs about this, and cut off far above it. */
  unitCost: 128,
  mostCost: 2 ** 40,
  /** From this many rows, the interior-point method is the quicker way to the first vertex. */
  interiorPointRows: 300,
  /** A step rounds up every amount that is at most this much further off than the nearest. */
  batchWidth: 0.1,
  /** With limits, how often a dive may take a step back. */
  retreats: 8,
  /** What a solve costs beside its iterations, in iterations. */
  solveOverhead: 20,
};

/** The search within limits. */
export const LIMITED_SEARCH = {
  /**
   * With fewer covers worth trying, searching everything is as quick as searching a neighbourhood.
   */
  fewCovers: 100,
  /** The covers that are set free at first, and the factor by which that adapts. */
  width: 100,
  widening: 1.15,
  /** The nodes for a search of a neighbourhood, and for the first of everything. */
  nodes: { neighbourhood: 20, all: 200 },
  /** The searches of neighbourhoods without a gain that end the first round. */
  patience: 12,
  /** The factor by which patience and the nodes for everything grow each round. */
  growth: 8,
  /** Running totals are used if they make the matrix at least this many times sparser. */
  leastSparsening: 3,
  /** From this many entries on, the interior-point method solves the relaxation sooner. */
  interiorPointEntries: 10_000,
};

/** The portfolio under limits. The free portfolio is the one that ignores them. */
export const PRICED_SEARCH = {
  /** While its answer does not fit, its checkpoints for each of those of the priced search. */
  freeShare: { loose: 1, binding: 0.25 },
  /** The limits are loose if their bound leaves at least this share of its gap. */
  looseGap: 0.8,
  /** Its answer is looked at when components with this share of the entries have reported. */
  lookShare: 0.25,
  /** A column's mean use of a limit is priced at no less than this share of a unit's mean cost. */
  leastPrice: 0.01,
  /** The further price of a limit that the draft goes over, in the same measure. */
  surcharge: { first: 0.1, growth: 2, most: 10 },
  /** With no answer after this many turns that came no nearer to one, HiGHS looks for any. */
  stuckTurns: 12,
  /**
   * The first effort, and what multiplies the windows' patience, by whether any target is soft.
   * With soft ones HiGHS often has a quick proof. With hard ones, limits make many dives fail.
   */
  firstEffort: { soft: 1 / 6, hard: 1 },
  windowPatience: { soft: 1, hard: 8 },
  /** HiGHS's neighbourhoods pay among more covers than this. */
  fewCovers: { soft: 100, hard: 2000 },
  /** With up to this many covers fractional, HiGHS rounds the linear program at once. */
  fewFractions: { soft: 150, hard: 40 },
  /** The most turns between two of HiGHS's neighbourhoods. */
  mostBoxWait: 16,
  /** An answer nearly fits if at most this share of its units have to go. */
  nearlyFitting: 0.03,
  /** With more entries than this, the free portfolio first passes some checkpoints alone. */
  largeEntries: 100_000,
  headStartPerRow: 0.03,
  /**
   * The linear program then waits this many turns if the free answer nearly fits. One that ends
   * without an answer counts for several.
   */
  delay: { turns: 9, withoutAnswer: 3 },
};

/** Narrowing a conflict to the members that it needs. */
export const NARROWING = {
  /** What it may spend in all, in entries of the programs that it tries. */
  entries: 2_000_000,
  /** A large program is slower for each entry: one of this many is charged double. */
  slowEntries: 40_000,
  /** Branch and bound is tried on programs of up to this many entries. */
  wholeEntries: 10_000,
  /** Its nodes, which grow after each pass that leaves nothing out. */
  nodes: 200,
  growth: 10,
  mostNodes: 20_000,
  /** One that settles nothing is charged this share of its entries for each node. */
  nodeShare: 0.25,
};

/** Branch and bound, by HiGHS and by the search that checks each of its bounds. */
export const BRANCHING = {
  /** The nodes of the checked search before HiGHS has had its turn, and after it. */
  checkedNodes: { before: 100, after: 2000 },
  /** The simplex iterations for one of its nodes, for each row and column. */
  iterationsPerLine: 20,
  /** How much sooner HiGHS ends in a worker: seconds for each entry, up to a share of the time. */
  earlyEnd: { secondsPerEntry: 3e-6, mostShare: 0.08 },
};

/** How often a search attends to its caller. */
export const REPORTING = {
  /** Between two reports of progress that are not urgent. */
  intervalMs: 50,
  /** Reports on a large instance are slow, and may take this share of the time. */
  mostShare: 0.05,
  /** Between two chances for the caller's timers and events to run. */
  yieldIntervalMs: 30,
};

/** Supervising workers, in milliseconds. */
export const WORKER_TIMING = {
  /** Between two looks at the clock, the signal and `shouldStop`. */
  tick: 10,
  /** After a stop, for the workers to send their last answers. */
  grace: 120,
  /** From the first answer until helpers start. Most solves are over by then. */
  beforeHelpers: 100,
  /** Once a helper's answer is proved, for the first worker to end with its reproducible one. */
  forFirstWorker: 2000,
};
