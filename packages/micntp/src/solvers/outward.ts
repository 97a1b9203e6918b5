/*
 * Rounds an optimum of the linear program at unit cost. A fraction of a cover can move to one that
 * has all its rows, until one of the two amounts is whole. The covers that keep a fraction then
 * have no containment, so the linear program that chooses among them has whole vertices.
 */
import { programWith } from '../limited/program.js';
import { NEARLY_WHOLE } from '../limited/neighbourhoods.js';
import { relax } from '../limited/relax.js';
import { indicesWhere, type Covering } from './covering.js';
import type { Residual } from './residual.js';
import type { Run } from './run.js';

/** Whole amounts at the same cost. On a circle, that needs the vertex to have a whole total. */
export async function roundedOutward(
  { covering, coverCount, problem }: Residual,
  vertex: Float64Array,
  run: Run,
): Promise<Float64Array> {
  const whole = vertex.map((amount, column) =>
    column < coverCount ? Math.floor(amount + NEARLY_WHOLE) : 0,
  );
  const fractions = vertex.slice(0, coverCount).map((amount, cover) => amount - whole[cover]);
  const hasFraction = (cover: number): boolean => fractions[cover] > NEARLY_WHOLE;
  const fractional = indicesWhere(fractions, (_, cover) => hasFraction(cover));
  if (fractional.length === 0) return vertex.map(Math.round);
  for (const inner of fractional) {
    for (const outer of covering.columnsOf(covering.rowsOf(inner)[0])) {
      if (!hasFraction(inner)) break;
      if (outer === inner || !hasFraction(outer) || !hasRowsOf(covering, outer, inner)) continue;
      const moved = Math.min(fractions[inner], 1 - fractions[outer]);
      fractions[inner] -= moved;
      fractions[outer] += moved;
      if (fractions[outer] < 1 - NEARLY_WHOLE) continue;
      fractions[outer] = 0;
      whole[outer]++;
    }
  }

  const lacking = covering.lacking(whole);
  const columns = indicesWhere(vertex, (_, column) => column >= coverCount || hasFraction(column));
  const rest = covering.restrict(
    indicesWhere(lacking, (lack) => lack > 0),
    columns,
    lacking,
    covering.upper.map((most, column) => (column < coverCount ? 1 : most)),
  );
  const covers = indicesWhere(columns, (column) => column < coverCount);
  const total = Math.round(covers.reduce((sum, at) => sum + fractions[columns[at]], 0));
  const fixed = { columns: covers, weights: covers.map(() => 1), lower: total, upper: total };
  const program = programWith(rest, problem.turn === undefined ? [] : [fixed]);
  const { amounts } = await relax(program, run, { isOrdered: true });
  amounts?.forEach((amount, at) => (whole[columns[at]] += Math.round(amount)));
  return whole;
}

function hasRowsOf(covering: Covering, outer: number, inner: number): boolean {
  const rows = new Set(covering.rowsOf(outer));
  return covering.rowsOf(inner).every((row) => rows.has(row));
}
