/* Gives a random instance the bounds, penalties and limits that its family allows. */
import fc from 'fast-check';
import type { Family } from '../family/family.js';
import type { Cover, Instance, Limit, Target } from '../instance/instance.js';

const upTo = (max: number): fc.Arbitrary<number> => fc.integer({ min: 0, max });

/**
 * One in how many covers or targets gets a bound or a penalty. Where half of them do, little is
 * left of the layout that makes a false claim fail, so most instances have few.
 */
const RARITIES = [2, 2, 8, 30];

export function withConstraints(family: Family, instance: Instance): fc.Arbitrary<Instance> {
  return fc.constantFrom(...RARITIES).chain((rarity) => constrained(family, instance, rarity));
}

function constrained(family: Family, instance: Instance, rarity: number): fc.Arbitrary<Instance> {
  const none = fc.constant(undefined);
  const sometimes = (
    allowed: boolean | undefined,
    most: number,
    odds = rarity,
  ): fc.Arbitrary<number | undefined> =>
    allowed ? fc.oneof({ arbitrary: none, weight: odds - 1 }, upTo(most)) : none;
  const { min, max, limits } = family.covers;
  const { penalty, minimizePenalty } = family.targets;
  // Continuous amounts are smaller, so their bounds are too.
  const unit = instance.variables === 'continuous' ? 0.25 : 1;
  const cover = (plain: Cover): fc.Arbitrary<Cover> =>
    fc
      .tuple(sometimes(min, instance.variables === 'binary' ? 1 : 2), sometimes(max, 3))
      .map(([least, most]) => ({
        ...plain,
        ...(least !== undefined && { min: least * unit }),
        ...(most !== undefined && { max: Math.max(least ?? 0, most) * unit }),
      }));
  // Under limits, many hard targets would mostly leave no answer.
  const softOdds = limits || minimizePenalty ? (rarity === 2 ? 2 : 1) : rarity;
  const target = (plain: Target): fc.Arbitrary<Target> =>
    sometimes(penalty, 7, softOdds).map((price) =>
      price === undefined ? plain : { ...plain, penalty: price },
    );
  const limit = fc
    .tuple(
      upTo(4),
      fc.option(fc.subarray(instance.covers.map(({ id }) => id)), { freq: 2 }),
      fc.boolean(),
    )
    .map(([most, covers, byCost]): Omit<Limit, 'id'> => ({
      max: most * unit * (byCost ? 3 : 1),
      ...(covers && { covers }),
      ...(byCost && { by: 'cost' }),
    }));
  return fc
    .tuple(
      fc.tuple(...instance.covers.map(cover)),
      fc.tuple(...instance.targets.map(target)),
      fc.array(limit, { minLength: limits ? 1 : 0, maxLength: limits ? 3 : 0 }),
    )
    .map(([covers, targets, drawn]) => ({
      ...instance,
      covers,
      targets,
      ...(limits && { limits: drawn.map((rest, place) => ({ id: `l${place}`, ...rest })) }),
      ...(minimizePenalty && { minimize: 'penalty' }),
    }));
}
