// Every constant that trades one good thing for another. None decides whether a plan is legal or a
// verdict true. Budgets are in steps, of which a core makes a few hundred million a second.

/** How many steps each search may take. */
export const BUDGET = {
  /** A live planner saves up this much, and starts with it. */
  mostSaved: 60e6,
  /**
   * It saves no more than this for each millisecond that a plan lasts, and this for each goal. Where
   * every period is short enough to be booked in whole slots, a longer search settles tight cases.
   */
  perMs: 6000,
  perMsInWholeSlots: 30_000,
  savedPerGoal: 50_000,
  /** What it earns with each plan. */
  perPlan: 2e6,
  /** What it may spend for each goal, however little it has saved. */
  perGoal: 10_000,
  /** For renewing a timetable that still works. */
  renewal: 500_000,
  /** For a verdict or a cycle, and for each remedy that a verdict tries. */
  offline: 600e6,
  remedy: 30e6,
} as const;

/** Choosing which deadlines to keep, when not all can be. */
export const ADMISSION = {
  /** The share of the budget left that goes to keeping everything, and then to each smaller set. */
  wholeShare: 0.8,
  partShare: 0.3,
  /** Plans before what was given up is tried again, if nothing changes. It doubles each time. */
  firstRetry: 2,
  lastRetry: 1024,
  /** The share of its savings that a planner spends on such a try. */
  retryShare: 0.2,
} as const;

/** Assigning each goal the window that it is seen through. */
export const WINDOW_CHOICE = {
  /** How much better a new window must be than one in use, and than a user request's. */
  inUsePreference: 1.15,
  userPreference: 4,
  /** A full receiver type costs e to this power times what an empty one does. */
  crowdingPrice: 2,
  /** How many other assignments of windows are tried, and how much their scores are disturbed. */
  tries: 4,
  noise: 0.5,
} as const;

/** Choosing the length of a timetable's frame. */
export const FRAMES = {
  /**
   * The best frame is taken from each range of lengths that ends this many times above its start.
   */
  growth: 1.25,
  samples: 24,
  /** A frame is at most this many longest periods, or rounds of one look of every task. */
  mostPeriods: 6,
  mostRounds: 200,
  /** Frames up to this many times the shortest are always tried. */
  spread: 4,
  /** A frame of more slots than `finest` is booked in units, of which it has at most `longest`. */
  finest: 2048,
  longest: 32_768,
  quantaPerPeriod: 16,
  longestAmended: 8192,
  /**
   * The share of the receivers that a sparse frame may waste, and that a dense or short one fill.
   */
  waste: 0.04,
  denseLoad: 0.7,
  shortLoad: 0.95,
} as const;

/** Placing looks in a frame by negotiated congestion. */
export const BOOKING = {
  /**
   * Shares of the budget left: for booking before the search, for the search, and for one frame.
   */
  firstShare: 0.3,
  searchShare: 0.85,
  frameShare: 0.5,
  /** The share for a timetable that also leaves room for long dwells at a rate. */
  roomForRatesShare: 0.4,
  /** How much more of the receivers a frame may waste when it is amended than when it is new. */
  amendedWaste: 0.05,
  /** Rounds without fewer overbooked cells before a frame is dropped. */
  patience: 25,
  /** What overbooking multiplies a cell's cost by, at first and at most, and its growth a round. */
  firstPenalty: 4,
  lastPenalty: 8,
  penaltyGrowth: 1.1,
  historyStep: 0.3,
  /** In slots of an empty receiver: the extra for a full bank, and a receiver that is shared. */
  levelling: 0.3,
  sharedCost: 0.05,
  noise: 0.02,
  /** How early a first look may aim: this share of its period, plus this many slots. */
  earliness: 0.1,
  leastEarliness: 1.5,
  /** Earlier looks are kept only if there are at most this many times as many as needed. */
  surplusLooks: 1.2,
} as const;

/** The exhaustive search. */
export const SEARCH = {
  /** Larger problems are not searched. */
  mostWindows: 400,
  mostRequirements: 64,
  mostMachines: 24,
  /** In slots: the longest lead, and the longest way to a loop. */
  longest: 20_000,
  /** How far ahead demand is compared with supply. */
  horizon: 256,
  /** Moves before the first restart, and their growth from one restart to the next. */
  firstRestart: 500,
  restartGrowth: 1.3,
  /**
   * Requirements are ranked by slack ÷ period to a power in this range, each disturbed by the
   * noise.
   */
  leastPower: 0.3,
  mostPower: 0.8,
  noise: 0.2,
} as const;

/** Playing a timetable: skipping, pausing and dithering. */
export const PLAYING = {
  /** A look is skipped only if this share of the period stays in hand, for requests yet to come. */
  reserve: 0.06,
  /** A pause ends early by up to this share of the period, plus this many slots. */
  jitter: 0.04,
  leastJitter: 1.2,
  /** A timetable is brought forward by a slot about once in this many of its shortest periods. */
  periodsPerShift: 5,
  /** It is not while a look has more slots than this to go, since the check grows with them. */
  longestOverCut: 16,
} as const;

/** Going around user requests. */
export const DETOUR = {
  /** It looks ahead for this many rounds of one look of every goal, and at most this many hits. */
  roundsAhead: 8,
  mostHits: 5000,
  /** How many requests past the horizon it follows, where they leave no room between them. */
  mostFollowing: 64,
  /** How many sizes of neighbourhood are mended, and how many times in all. */
  radii: 3,
  mostRounds: 30,
} as const;

/** Choosing among appointments that conflict. */
export const APPOINTMENTS = {
  /** How many are chosen together. If more are linked in time, the first half of the choice stands. */
  chosenTogether: 64,
  beamWidth: 96,
  /** The most windows of one type that are tried for a track. */
  mostWindows: 4,
} as const;

/** What deadlines leave to rates. */
export const RATES = {
  /** The share of its rate at which a goal whose deadline gives it enough asks for spare time. */
  forSpareTime: 0.05,
  /** The gap that a timetable leaves for the longest lead, as a multiple of it. */
  gapOverLead: 1.15,
  /** The most that such gaps take of a receiver. More would leave the looks no room to move. */
  mostForGaps: 0.2,
  /** For how many of the longest leads past the plan a constructor is told what is reserved. */
  leadsAhead: 3,
} as const;

/** Judging whether deadlines can be kept, and finding remedies. */
export const VERDICT = {
  /** A larger linear program is not solved, and the density is then the greedy one. */
  mostEntries: 400_000,
  /** The most hits that a schedule around user requests is written out for. */
  mostHits: 200_000,
  /** The most cells (slots times receivers) that the checker is given. */
  mostCells: 5_000_000,
  /** Remedies: the plans that one is tried for, and what deadlines are multiplied by, past the density. */
  mostLivePlans: 2000,
  stretches: [1, 1.05, 1.1, 1.2, 1.35, 1.6, 2, 3, 5, 10, 20, 50, 100],
} as const;

/** Making one plan to play in a loop. */
export const CYCLE = {
  /** The most that the intervals of rates are multiplied by, and how closely the least is found. */
  loosest: 65_536,
  precision: 1.05,
  /** How many sets of rates are tried, when not all fit. */
  mostTries: 40,
  /** A rate's batch of hits, for each slot that its lead wastes. */
  hitsPerSettling: 2,
  /** The further timetables that are drawn up, to choose from. */
  styles: ['dense', 'dense', 'dense', 'sparse', 'sparse', 'sparse', 'short'],
  /**
   * Each stay of a receiver adds this share to a loop's cost. rtl_433 takes at most `mostStays`.
   */
  costPerStay: 0.02,
  mostStays: 32,
  /** What a shortfall of 1 costs, in retunes a slot. */
  costOfShortfall: 10,
  mostFrames: 60,
} as const;
