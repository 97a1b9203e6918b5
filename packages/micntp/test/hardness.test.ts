import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { belongsTo, fromSetCover, solve } from '@tuneplan/micntp';
import { fromVertexCover, pairwiseMatrix } from '@tuneplan/micntp/testing';
import { schnyderDrawing } from './schnyder.js';
import { expectRefuted } from './support.js';

/**
 * `reduce` gives an instance and the optimum that the source problem says it has. The instance is
 * in the family and has that optimum, and as many runs show that a spoilt one does not.
 */
function reduction(name, family, sources, reduce, [flaw, spoil], numRuns = 100) {
  const keepsOptimum = (change) =>
    fc.asyncProperty(sources, async (source) => {
      const { instance, optimum } = reduce(source);
      expect(belongsTo(instance, family)).toBe(true);
      return ((await solve(change(instance))).objective ?? Infinity) === optimum;
    });
  test(name, () =>
    fc.assert(
      keepsOptimum((instance) => instance),
      { numRuns },
    ),
  );
  test(`${name}, but not ${flaw}`, () =>
    expectRefuted((parameters) => fc.check(keepsOptimum(spoil), parameters), numRuns));
}

const changing = (list, change) => (instance) => ({
  ...instance,
  [list]: instance[list].map((item, at) => ({ ...item, ...change(item, at) })),
});
const hullOf = ({ intervals }) => ({ intervals: [[intervals[0][0], intervals.at(-1)[1]]] });
const BY_HULLS = ['with covers of one interval', changing('covers', hullOf)];

describe('hardness reductions keep the optimum', () => {
  /** The source problem, solved on bit masks without any interval. */
  const cheapestUnion = (masks, costs, goal) => {
    let best = Infinity;
    for (let chosen = 0; chosen < 1 << masks.length; chosen++) {
      const members = [...masks.keys()].filter((i) => (chosen >> i) & 1);
      if (members.reduce((union, i) => union | masks[i], 0) !== goal) continue;
      best = Math.min(
        best,
        members.reduce((sum, i) => sum + costs[i], 0),
      );
    }
    return best;
  };
  const maskOf = (members) => members.reduce((mask, member) => mask | (1 << member), 0);
  const ROWS = 6;
  const row = fc.nat(ROWS - 1);
  const many = { maxLength: 9, size: 'max' };

  const leastVertexCover = (vertexCount, edges) => {
    const sizes = Array.from({ length: 1 << vertexCount }, (_, chosen) =>
      edges.every((ends) => maskOf(ends) & chosen)
        ? chosen.toString(2).replaceAll('0', '').length
        : Infinity,
    );
    return Math.min(...sizes);
  };
  const point = (at) => [at, at];
  const named = (prefix, items) => items.map((item, at) => ({ id: `${prefix}${at}`, ...item }));

  const leastSetCover = (sets, costs = sets.map(() => 1)) =>
    cheapestUnion(sets.map(maskOf), costs, 2 ** ROWS - 1);
  const rows = [...Array(ROWS).keys()];

  const block = fc.tuple(row, row).map(([a, b]) => rows.slice(Math.min(a, b), Math.max(a, b) + 1));
  const shift = fc.record({
    rows: fc.tuple(block, block).map((blocks) => blocks.flat()),
    cost: fc.nat(9),
  });
  reduction(
    'Theorem 4.9: shifts of two blocks',
    '(2-I; cost | 1-I; no containment)',
    fc.array(shift, many),
    (columns) => ({
      instance: fromSetCover({ rowCount: ROWS, columns }),
      optimum: leastSetCover(
        columns.map((column) => column.rows),
        columns.map(({ cost }) => cost),
      ),
    }),
    BY_HULLS,
  );

  const triple = fc.uniqueArray(row, { minLength: 3, maxLength: 3 });
  reduction(
    'set cover with sets of three',
    '(3-I; no containment | 1-I; no containment)',
    fc.uniqueArray(triple, { ...many, selector: maskOf }),
    (sets) => ({
      instance: fromSetCover({ rowCount: ROWS, columns: sets.map((set) => ({ rows: set })) }),
      optimum: leastSetCover(sets),
    }),
    BY_HULLS,
  );

  const edge = fc.uniqueArray(row, { minLength: 2, maxLength: 2 });
  reduction(
    'vertex cover',
    '(1-I; no containment | 2-I; no containment, separable)',
    fc.uniqueArray(edge, { ...many, selector: maskOf }),
    (edges) => ({ instance: fromVertexCover(ROWS, edges), optimum: leastVertexCover(ROWS, edges) }),
    [
      'with targets of one interval',
      changing('targets', ({ intervals }) => ({ intervals: [intervals[0]] })),
    ],
  );

  // Three ends for each vertex, paired at random.
  const cubicGraphs = fc.constantFrom(4, 6, 8).chain((count) =>
    fc
      .shuffledSubarray([...Array(3 * count).keys()], { minLength: 3 * count })
      .map((ends) => ends.map((end) => end % count))
      .map((ends) => ends.flatMap((v, at) => (at % 2 ? [] : [[v, ends[at + 1]]])))
      .filter((edges) => edges.every(([u, v]) => u !== v))
      .map((edges) => [count, edges]),
  );
  const reachingW = ({ intervals: [b, run] }, at) =>
    at % 5 === 2 && { intervals: [b, [run[0] - 1, run[1]]] };
  reduction(
    'vertex cover of a cubic graph, by covers of two intervals',
    '(2-I; no containment | 1-I; no containment)',
    cubicGraphs,
    ([count, edges]) => {
      const covers = [...Array(count).keys()].flatMap((v) => {
        const [a, b, c] = [...edges.keys()].filter((e) => edges[e].includes(v)).map(point);
        const [w, x, y, z] = [0, 1, 2, 3].map((step) => edges.length + 4 * v + step);
        return [[a, point(w)], [[w, x]], [b, [x, y]], [[y, z]], [c, point(z)]];
      });
      const points = Array.from({ length: edges.length + 4 * count }, (_, at) => point(at));
      return {
        instance: {
          covers: named(
            'c',
            covers.map((intervals) => ({ intervals })),
          ),
          targets: named(
            't',
            points.map((interval) => ({ intervals: [interval] })),
          ),
        },
        optimum: leastVertexCover(count, edges) + 2 * count,
      };
    },
    ['with a middle cover that has three points', changing('covers', reachingW)],
    30,
  );

  reduction(
    'set cover, by types',
    '(1-I; type, no containment | 1-I; no containment)',
    fc.array(fc.uniqueArray(row), many),
    (sets) => ({
      instance: {
        measurable: Object.fromEntries(sets.map((set, s) => [`s${s}`, set.map((e) => `e${e}`)])),
        covers: named(
          'c',
          sets.map((_, s) => ({ intervals: [[s - sets.length, s + ROWS]], type: `s${s}` })),
        ),
        targets: named(
          't',
          rows.map((e) => ({ intervals: [point(e)], type: `e${e}` })),
        ),
      },
      optimum: leastSetCover(sets),
    }),
    [
      'with one target that has no type',
      changing('targets', (_, at) => at === 0 && { type: undefined }),
    ],
  );

  const triangulations = fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 8, size: 'max' });
  reduction(
    'vertex cover of a planar graph, by size limits',
    '(1-I | 1-I; size)',
    fc.tuple(triangulations, fc.nat()),
    ([choices, dropped]) => {
      const { places, total, edges: all } = schnyderDrawing(choices);
      const edges = all.filter((_, at) => ((dropped >> at) & 1) === 0 || at % 2 === 0);
      const instance = {
        covers: named(
          'c',
          places.map(([p, q]) => ({ intervals: [[p, 2 * total - q]] })),
        ),
        targets: named(
          't',
          edges.map(([u, v]) => {
            const [p, q, r] = places[u].map((own, axis) => Math.max(own, places[v][axis]));
            return { intervals: [[p, 2 * total - q]], size: [total + r] };
          }),
        ),
      };
      expect(pairwiseMatrix(instance)).toEqual(
        edges.map((ends) => places.map((_, v) => +ends.includes(v))),
      );
      return { instance, optimum: leastVertexCover(places.length, edges) };
    },
    ['with limits that are 1 longer', changing('targets', ({ size }) => ({ size: [size[0] + 1] }))],
  );

  const literal = fc.record({ variable: fc.nat(2), value: fc.boolean() });
  reduction(
    'satisfiability, by limits',
    '(1-I; no containment, limits | 1-I; no containment)',
    fc.array(fc.array(literal, { minLength: 1, maxLength: 3 }), many),
    (formula) => {
      const covers = formula.flatMap((clause, c) =>
        clause.map((meaning, at) => ({
          id: `${c}.${at}`,
          intervals: [[10 * c + at - 3, 10 * c + at]],
          meaning,
        })),
      );
      const opposed = covers.flatMap((a) =>
        covers
          .filter(
            ({ meaning }) =>
              meaning.variable === a.meaning.variable && a.meaning.value && !meaning.value,
          )
          .map((b) => ({ max: 1, covers: [a.id, b.id] })),
      );
      const isSatisfiable = [...Array(8).keys()].some((values) =>
        formula.every((clause) =>
          clause.some(({ variable, value }) => ((values >> variable) & 1) === +value),
        ),
      );
      return {
        instance: {
          covers: covers.map(({ id, intervals }) => ({ id, intervals })),
          targets: named(
            't',
            formula.map((_, c) => ({ intervals: [point(10 * c)] })),
          ),
          limits: named('l', opposed),
        },
        optimum: isSatisfiable ? formula.length : Infinity,
      };
    },
    ['with every second limit loosened', changing('limits', (_, at) => ({ max: 1 + (at % 2) }))],
  );
});
