import type {
  ExperimentResult,
  ExperimentRow,
  MeanFigures,
  PlanFigures,
} from '@tuneplan/simulator';
import type { CsvRow } from '../../io/csv.js';
import { formatTable } from '../../io/terminal.js';

const COLUMNS: readonly { figure: keyof PlanFigures; heading: string; decimals: number }[] = [
  { figure: 'uniqueBlocks', heading: 'unique blocks', decimals: 0 },
  { figure: 'nonZeroBlocks', heading: 'non-zero', decimals: 0 },
  { figure: 'blockMs', heading: 'block ms', decimals: 2 },
  { figure: 'lpMs', heading: 'LP ms', decimals: 2 },
  { figure: 'constructionMs', heading: 'construction ms', decimals: 2 },
  { figure: 'totalMs', heading: 'total ms', decimals: 2 },
];

const STRATEGIES = ['thesis', 'balanced'] as const;

function figuresOf(row: ExperimentRow, strategy: (typeof STRATEGIES)[number]): MeanFigures {
  return strategy === 'thesis' ? row : row.balanced;
}

export function experimentTable({
  title,
  setting,
  xLabel,
  repeats,
  rows,
}: ExperimentResult): string {
  const cells = STRATEGIES.flatMap((strategy) =>
    rows.map((row) => {
      const { deviation, ...means } = figuresOf(row, strategy);
      const figures = COLUMNS.map(({ figure, decimals }) =>
        [means, ...(repeats > 1 ? [deviation] : [])]
          .map((each) => each[figure].toFixed(decimals))
          .join(' ± '),
      );
      return [strategy, String(row.x), ...figures];
    }),
  );
  const headings = ['strategy', 'x', ...COLUMNS.map(({ heading }) => heading)];
  const method = repeats > 1 ? `Mean ± deviation of ${repeats} cold plans` : 'One cold plan';
  return [
    `${title}. ${setting}`,
    `${method} at each x (${xLabel}).`,
    '',
    formatTable([headings, ...cells], headings.map((_, column) => column).slice(1)),
  ].join('\n');
}

export function experimentCsv(results: readonly ExperimentResult[]): CsvRow[] {
  const headings = COLUMNS.flatMap(({ figure }) => [figure, `${figure}Deviation`]);
  const lines = results.flatMap(({ experiment, rows }) =>
    STRATEGIES.flatMap((strategy) =>
      rows.map((row) => {
        const means = figuresOf(row, strategy);
        const figures = COLUMNS.flatMap(({ figure }) => [means[figure], means.deviation[figure]]);
        return [experiment, strategy, row.x, ...figures];
      }),
    ),
  );
  return [['experiment', 'strategy', 'x', ...headings], ...lines];
}
