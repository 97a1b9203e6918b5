/* Made-up instances of the kinds that a general solver proves quickly. */
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { fromSetCover, type Instance } from '@tuneplan/micntp';

function drawing(seed: number): (least: number, most: number) => number {
  const random = xoroshiro128plus(seed).clone();
  random.jump();
  return (least, most) => uniformInt(random, least, most);
}

function withDemands(instance: Instance, demand: () => number): Instance {
  return {
    ...instance,
    targets: instance.targets.map((target) => ({ ...target, demand: demand() })),
  };
}

/** Arcs of random length and cost on a circle of points, each wanted up to `demand` times. */
export function circle(points: number, demand: number, seed: number): Instance {
  const draw = drawing(seed);
  const columns = Array.from({ length: 5 * points }, (_, arc) => {
    const length = draw(5, 40);
    return {
      rows: Array.from({ length }, (_, step) => (arc + step) % points),
      cost: 10 * length + draw(20, 60),
    };
  });
  const instance = fromSetCover({ rowCount: points, columns });
  return { ...withDemands(instance, () => draw(1, demand)), variables: 'integer' };
}

/** Rows that lie in 12 columns each, at random, and are wanted up to `demand` times. */
export function multicover(rowCount: number, demand: number, seed: number): Instance {
  const draw = drawing(seed);
  const columns = Array.from({ length: 3 * rowCount }, () => ({
    rows: new Set<number>(),
    cost: draw(10, 40),
  }));
  for (let row = 0; row < rowCount; row++) {
    for (let count = 0; count < 12; count++) columns[draw(0, columns.length - 1)].rows.add(row);
  }
  const instance = withDemands(fromSetCover({ rowCount, columns }), () => draw(1, demand));
  return { ...instance, variables: demand > 4 ? 'integer' : 'binary' };
}

/** Columns of a few random rows, at costs from 1 to `dearest`. Every row is in at least two. */
export function setCover(rowCount: number, dearest: number, seed: number): Instance {
  const draw = drawing(seed);
  const columns = Array.from({ length: (dearest > 1 ? 10 : 3) * rowCount }, (_, column) => ({
    rows: new Set([
      column % rowCount,
      ...Array.from({ length: draw(3, 15) }, () => draw(0, rowCount - 1)),
    ]),
    cost: draw(1, dearest),
  }));
  return fromSetCover({ rowCount, columns });
}

/** Fulkerson's stn27: the fewest of the 27 points of AG(3, 3) that meet all its 117 lines. */
export function stn27(): Instance {
  const columns = Array.from({ length: 27 }, () => ({ rows: [] as number[] }));
  let rowCount = 0;
  for (let a = 0; a < 27; a++) {
    for (let b = a + 1; b < 27; b++) {
      // The three points of a line sum to 0 in each digit of base 3.
      const digit = (unit: number): number =>
        unit * ((27 * 3 - Math.floor(a / unit) - Math.floor(b / unit)) % 3);
      const c = digit(1) + digit(3) + digit(9);
      if (c < b) continue;
      for (const point of [a, b, c]) columns[point].rows.push(rowCount);
      rowCount++;
    }
  }
  return fromSetCover({ rowCount, columns });
}
