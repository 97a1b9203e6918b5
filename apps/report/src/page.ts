import type { ExperimentResult, SimulationComparison } from '@tuneplan/simulator';
import type { PlanReport } from './plan/report.js';

export type FiguresPage =
  | { readonly kind: 'experiments'; readonly results: readonly ExperimentResult[] }
  | { readonly kind: 'simulation'; readonly comparison: SimulationComparison };

/** All that a page shows. It stands in the HTML file as JSON, in the element with the id `data`. */
export type Page = FiguresPage | { readonly kind: 'plan'; readonly report: PlanReport };
