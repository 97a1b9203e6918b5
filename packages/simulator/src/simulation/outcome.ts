// From the tallies of one strategy, a seed each, to its means and their confidence intervals.
import { estimate, mean } from '../statistics.js';
import type { World } from '../world/types.js';
import { emitterMetrics, METRICS, ratio, type EmitterMetrics } from './metrics.js';
import type {
  CurvePoint,
  Estimate,
  GroupOutcome,
  MetricName,
  Metrics,
  StrategyOutcome,
} from './result.js';
import { totalOf, type Sums, type Tally } from './tally.js';

type Samples = readonly (number | null)[];

function estimateOf(name: MetricName, samples: Samples): Estimate | null {
  const isShare = METRICS.some((metric) => metric.name === name && metric.unit === 'share');
  return estimate(samples, [0, isShare ? 1 : Infinity]);
}

function estimateOver(world: World, runs: Sums[], name: keyof EmitterMetrics): Estimate | null {
  return estimateOf(
    name,
    runs.map((sums) => emitterMetrics(sums, world)[name]),
  );
}

function eachMetric(figure: (name: MetricName) => Estimate | null): Metrics<Estimate> {
  return Object.fromEntries(METRICS.map(({ name }) => [name, figure(name)])) as Metrics<Estimate>;
}

/** `baseline` is the first strategy's outcome on the same seeds. */
export function outcomeOf<Name extends string>(
  strategy: Name,
  world: World,
  seeds: readonly number[],
  tallies: readonly Tally[],
  baseline: StrategyOutcome<Name> | undefined,
): StrategyOutcome<Name> {
  const runs = tallies.map(({ groups, tracksLost, planningMs, plans }, at) => ({
    seed: seeds[at],
    ...emitterMetrics(totalOf(groups), world),
    tracksLost,
    planMs: planningMs / plans,
  }));
  const lead = (name: MetricName, { runs: others }: StrategyOutcome<Name>): Samples =>
    runs.map((run, at) => {
      const [own, other] = [run[name], others[at][name]];
      return own === null || other === null ? null : own - other;
    });
  return {
    strategy,
    metrics: eachMetric((name) =>
      estimateOf(
        name,
        runs.map((run) => run[name]),
      ),
    ),
    difference: baseline ? eachMetric((name) => estimate(lead(name, baseline))) : null,
    groups: groupsOf(world, tallies),
    curves: curvesOf(world, tallies),
    runs,
  };
}

function groupsOf(world: World, tallies: readonly Tally[]): GroupOutcome[] {
  return world.groups.map(({ id }, at) => {
    const runs = tallies.map(({ groups }) => groups[at]);
    return {
      id,
      emitters: mean(runs.map(({ emitters }) => emitters)),
      detectedShare: estimateOver(world, runs, 'detectedShare'),
      detectionSeconds: estimateOver(world, runs, 'detectionSeconds'),
      trackingErrorMetres: estimateOver(world, runs, 'trackingErrorMetres'),
    };
  });
}

function curvesOf(world: World, tallies: readonly Tally[]): StrategyOutcome['curves'] {
  const point = (slots: number, value: Estimate | null): CurvePoint[] =>
    value ? [{ seconds: (slots * world.scenario.system.slotMs) / 1000, ...value }] : [];
  const overRun = (name: keyof EmitterMetrics): CurvePoint[] =>
    tallies[0].stretches.flatMap(({ endSlot }, at) => {
      const runs = tallies.map(({ stretches }) => stretches[at]);
      return point(endSlot, estimateOver(world, runs, name));
    });
  const emitters = tallies.map(({ groups }) => totalOf(groups).emitters);
  return {
    detectedWithin: tallies[0].detectedWithin.flatMap(({ slots }, at) => {
      const shares = tallies.map((tally, run) =>
        ratio(tally.detectedWithin[at].count, emitters[run]),
      );
      return point(slots, estimateOf('detectedShare', shares));
    }),
    trackingError: overRun('trackingErrorMetres'),
    trackedShare: overRun('trackedShare'),
  };
}
