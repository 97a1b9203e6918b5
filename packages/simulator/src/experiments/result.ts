export type ExperimentName = 'tracks' | 'emitters' | 'bandwidth' | 'survey';

/** What one cold plan came to. */
export interface PlanFigures {
  readonly uniqueBlocks: number;
  /** Blocks that were given a share of the slots. */
  readonly nonZeroBlocks: number;
  /** Generating the blocks, and finding what each one sees. */
  readonly blockMs: number;
  /** Working out the shares: the LP for `thesis`, the descent for `balanced`. */
  readonly lpMs: number;
  readonly constructionMs: number;
  readonly totalMs: number;
}

/** Means over the repeats, with their sample standard deviations. */
export interface MeanFigures extends PlanFigures {
  readonly deviation: PlanFigures;
}

/** The row's own figures are those of `thesis`. `balanced` planned the same scenarios. */
export interface ExperimentRow extends MeanFigures {
  readonly x: number;
  readonly balanced: MeanFigures;
}

export interface ExperimentResult {
  readonly version: 1;
  readonly experiment: ExperimentName;
  /** Such as "Number of tracks". */
  readonly title: string;
  /** What `x` is, such as "tracks". */
  readonly xLabel: string;
  /** One sentence on what is held fixed. */
  readonly setting: string;
  /** The figures of the thesis that show its times and its block counts, such as "5.1". */
  readonly thesisFigures: { readonly times: string; readonly blocks: string };
  readonly repeats: number;
  readonly seed: number;
  /** In ascending order of `x`. */
  readonly rows: readonly ExperimentRow[];
}
