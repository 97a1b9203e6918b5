// Random appointments that conflict, and the most that any plan could keep of them. The optimum is
// a mixed-integer program that is written from the rules alone, and solved by HiGHS.
import { Random, type ScenarioInput } from '@tuneplan/model';
import loadHighs from 'highs';

/** Times are slots of a second, and frequencies megahertz. */
export interface Diary {
  readonly types: readonly { count: number; width: number; settle: number; highest: number }[];
  readonly wishes: readonly { channel: number; from: number; to: number; worth: number }[];
}

const CHANNEL_WIDTH = 0.1;

/** `mixed` has channels that can share a window, and receivers of two types. */
export function randomDiary(seed: number, count: number, mixed: boolean): Diary {
  const random = new Random(seed);
  const receivers = 1 + random.below(4);
  const slow = mixed ? random.below(receivers) : 0;
  const types = [
    { count: receivers - slow, width: 2, settle: 1, highest: 200_000 },
    { count: slow, width: 6, settle: 5, highest: 125 },
  ].filter((type) => type.count > 0);
  // The wishes add up to between one and three times what the receivers have.
  const span = Math.ceil((count * 65) / (receivers * (1 + 2 * random.fraction())));
  const wishes = Array.from({ length: count }, (_, at) => {
    const from = 10 + random.below(span);
    const channel = mixed ? 100 + random.below(30) * 1.25 : 100 + 10 * at;
    return { channel, from, to: from + 10 + random.below(111), worth: 1 + random.below(9) };
  });
  return { types, wishes };
}

export function diaryScenario({ types, wishes }: Diary): ScenarioInput {
  const receiverTypes = types.map(({ count, width, settle, highest }, at) => ({
    id: `type${at}`,
    range: [50, highest],
    perNode: count,
    shapes: [{ width: [width, width] }],
    settle: `${settle} s`,
  }));
  const tracks = [...new Set(wishes.map(({ channel }) => channel))].map((channel) => ({
    id: `${channel} MHz`,
    emitters: [{ band: [channel, channel + CHANNEL_WIDTH] }],
    at: wishes
      .filter((wish) => wish.channel === channel)
      .map(({ from, to, worth }) => ({ from: `${from} s`, to: `${to} s`, priority: worth })),
  }));
  return { version: 1, unit: 'MHz', system: { nodes: 1, slotMs: 1000, receiverTypes }, tracks };
}

/** For each wish, the windows that could keep it. A window can slide up until it begins at a channel. */
function waysToKeep({
  types,
  wishes,
}: Diary): { type: number; low: number; from: number; to: number }[][] {
  const channels = [...new Set(wishes.map(({ channel }) => channel))];
  return wishes.map(({ channel, from, to }) =>
    types.flatMap(({ width, settle, highest }, type) =>
      [...new Set(channels.map((low) => Math.min(low, highest - width)))]
        .filter((low) => low <= channel && channel + CHANNEL_WIDTH <= low + width)
        .map((low) => ({ type, low, from: from - settle, to })),
    ),
  );
}

export async function mostWorth(diary: Diary): Promise<number> {
  const ways = waysToKeep(diary).flatMap((own, wish) =>
    own.map((way, at) => ({ ...way, wish, name: `x${wish}_${at}` })),
  );
  const rows = diary.wishes.map(
    (_, wish) => `${ways.flatMap((way) => (way.wish === wish ? way.name : [])).join(' + ')} <= 1`,
  );
  diary.types.forEach(({ count }, type) => {
    const own = ways.filter((way) => way.type === type);
    for (const slot of new Set(own.map(({ from }) => from))) {
      const present = own.filter(({ from, to }) => from <= slot && slot < to);
      const lows = [...new Set(present.map(({ low }) => low))];
      const held = (low: number): string => `y${type}_${slot}_${lows.indexOf(low)}`;
      for (const { name, low } of present) rows.push(`${name} - ${held(low)} <= 0`);
      rows.push(`${lows.map(held).join(' + ')} <= ${count}`);
    }
  });
  const program = [
    'Maximize',
    ways.map(({ name, wish }) => `${diary.wishes[wish].worth} ${name}`).join('\n + '),
    'Subject To',
    ...rows,
    'Binary',
    ...ways.map(({ name }) => name),
    'End',
  ];
  const { Status, ObjectiveValue } = (await loadHighs()).solve(program.join('\n'));
  if (Status !== 'Optimal') throw new Error(`HiGHS ended as ${Status}`);
  return Math.round(ObjectiveValue);
}

/** Takes the wishes in order of worth, each in the first way that still fits. */
export function firstFitWorth(diary: Diary): number {
  const ways = waysToKeep(diary);
  const taken: (typeof ways)[number] = [];
  let total = 0;
  for (const [wish, { worth }] of [...diary.wishes.entries()].sort(
    (a, b) => b[1].worth - a[1].worth,
  )) {
    const fitting = ways[wish].find((way) => {
      const own = [
        way,
        ...taken.filter(
          ({ type, from, to }) => type === way.type && from < way.to && way.from < to,
        ),
      ];
      const windowsAt = (slot: number): number =>
        new Set(own.flatMap(({ low, from, to }) => (from <= slot && slot < to ? low : []))).size;
      return own.every(({ from }) => windowsAt(from) <= diary.types[way.type].count);
    });
    if (fitting === undefined) continue;
    taken.push(fitting);
    total += worth;
  }
  return total;
}
