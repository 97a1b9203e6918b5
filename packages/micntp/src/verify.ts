/*
 * Judges an answer from the definitions alone. It shares no code with the solvers, nor their index
 * or their matrix, so that a fault in those cannot hide itself.
 */
import { MicntpError } from './error.js';
import type { Cover, Instance, Target } from './instance/instance.js';
import { validateInstance } from './instance/validate.js';

/** What is claimed of an instance. A result of `solve` is one; only `selection` is required. */
export interface Claim {
  selection: Readonly<Record<string, number>>;
  status?: 'optimal' | 'feasible' | 'infeasible';
  objective?: number | null;
  bound?: number | null;
  uncovered?: readonly string[];
}

export interface Fault {
  code: 'unknown-cover' | 'amount' | 'unmet-demand' | 'objective' | 'bound' | 'uncovered';
  /** The cover or target at fault, if it is one. */
  id?: string;
  message: string;
}

export interface Verdict {
  valid: boolean;
  /** The cost of the selection. */
  objective: number;
  faults: Fault[];
}

const SLACK = 1e-9;

/**
 * Checks that a selection meets every demand and costs what is claimed, or that exactly the targets
 * named cannot be met. It cannot tell whether a cheaper selection exists.
 */
export function verify(instance: Instance, claim: Claim): Verdict {
  validateInstance(instance);
  if (Object.prototype.toString.call(claim?.selection) !== '[object Object]') {
    const hint = claim instanceof Promise ? '; await the result of solve first' : '';
    throw new MicntpError(
      'invalid-input',
      `selection: expected an object of amounts by cover id${hint}`,
    );
  }
  const faults: Fault[] = [];
  const amounts = new Map(Object.entries(claim.selection));
  const kind =
    instance.variables ??
    (instance.targets.every(({ demand }) => demand === undefined) ? 'binary' : 'continuous');
  const chosen: [Cover, number][] = [];
  for (const cover of instance.covers) {
    const amount = amounts.get(cover.id);
    if (!amounts.delete(cover.id)) continue;
    if (isAllowed(amount, kind)) chosen.push([cover, amount]);
    else {
      const message = `cover ${quote(cover.id)} has the amount ${amount}, but variables are ${kind}`;
      faults.push({ code: 'amount', id: cover.id, message });
    }
  }
  for (const id of amounts.keys()) {
    faults.push({ code: 'unknown-cover', id, message: `no cover has the id ${quote(id)}` });
  }
  const objective = chosen.reduce((sum, [{ cost = 1 }, amount]) => sum + cost * amount, 0);

  if (claim.status === 'infeasible') {
    const most = kind === 'binary' ? 1 : Infinity;
    const everything = instance.covers.map((cover): [Cover, number] => [cover, most]);
    const unmeetable = shortOfDemand(instance, everything, 0).map(([{ id }]) => id);
    const all = faults.concat(uncoveredFaults(unmeetable, claim.uncovered ?? []));
    return { valid: all.length === 0, objective, faults: all };
  }
  const slack = kind === 'continuous' ? SLACK : 0;
  for (const [{ id, demand = 1 }, supply] of shortOfDemand(instance, chosen, slack)) {
    const message = `target ${quote(id)} gets ${supply} of its demand of ${demand}`;
    faults.push({ code: 'unmet-demand', id, message });
  }
  faults.push(...costFaults(claim, objective));
  return { valid: faults.length === 0, objective, faults };
}

const quote = JSON.stringify;

function isAllowed(amount: number | undefined, kind: string): amount is number {
  if (amount === undefined || !Number.isFinite(amount) || amount < 0) return false;
  return kind === 'continuous' || (Number.isInteger(amount) && (kind === 'integer' || amount <= 1));
}

function costFaults({ status, objective, bound }: Claim, cost: number): Fault[] {
  const faults: Fault[] = [];
  const differs = (value: number): boolean => !(Math.abs(value - cost) <= SLACK * cost);
  if (objective !== undefined && (objective === null || differs(objective))) {
    faults.push({ code: 'objective', message: `the selection costs ${cost}, not ${objective}` });
  }
  if (typeof bound === 'number' && differs(bound) && (!(bound < cost) || status === 'optimal')) {
    const message = `a selection that is ${status ?? 'feasible'} at ${cost} rules out the bound ${bound}`;
    faults.push({ code: 'bound', message });
  }
  return faults;
}

function uncoveredFaults(unmeetable: readonly string[], named: readonly string[]): Fault[] {
  if (unmeetable.length === 0) return [{ code: 'uncovered', message: 'every target can be met' }];
  const onlyIn = (ids: readonly string[], others: Set<string>, complaint: string): Fault[] =>
    ids
      .filter((id) => !others.has(id))
      .map((id) => ({ code: 'uncovered', id, message: `target ${quote(id)} ${complaint}` }));
  return [
    ...onlyIn(named, new Set(unmeetable), 'is named, but can be met'),
    ...onlyIn(unmeetable, new Set(named), 'cannot be met, but is not named'),
  ];
}

interface Piece {
  low: number;
  high: number;
  cover: Cover;
  amount: number;
}

/** Walks the line from left to right, with the covers' pieces that are open at each point. */
function shortOfDemand(
  instance: Instance,
  chosen: readonly [Cover, number][],
  slack: number,
): [Target, number][] {
  const { targets, separable } = instance;
  const pieces = chosen.flatMap(piecesOf).sort((a, b) => a.low - b.low);
  const parts = targets
    .flatMap(({ intervals, size }, place) =>
      intervals.map(([low, high], part) => ({ low, high, place, limit: size?.[part] ?? Infinity })),
    )
    .sort((a, b) => a.low - b.low);
  const supplies = new Float64Array(targets.length);
  const heldParts = new Map<number, Map<Cover, number>>();
  const open = new Set<Piece>();
  let next = 0;
  for (const { low, high, place, limit } of parts) {
    while (next < pieces.length && pieces[next].low <= low) open.add(pieces[next++]);
    const target = targets[place];
    for (const piece of open) {
      if (supplies[place] >= (target.demand ?? 1)) break;
      if (piece.high < low) open.delete(piece);
      if (piece.high < high || piece.high - piece.low > limit) continue;
      if (!canMeasure(instance, piece.cover, target)) continue;
      if (target.intervals.length > 1) {
        const counts = heldParts.get(place) ?? new Map<Cover, number>();
        const count = (counts.get(piece.cover) ?? 0) + 1;
        heldParts.set(place, counts.set(piece.cover, count));
        if (count !== (separable ? 1 : target.intervals.length)) continue;
      }
      supplies[place] += piece.amount;
    }
  }
  return targets.flatMap((target, place): [Target, number][] =>
    supplies[place] < (target.demand ?? 1) * (1 - slack) ? [[target, supplies[place]]] : [],
  );
}

function piecesOf([cover, amount]: [Cover, number]): Piece[] {
  const pieces: Piece[] = [];
  for (const [low, high] of cover.intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = pieces.at(-1);
    if (last !== undefined && low <= last.high) last.high = Math.max(last.high, high);
    else pieces.push({ low, high, cover, amount });
  }
  return pieces;
}

function canMeasure({ measurable }: Instance, cover: Cover, target: Target): boolean {
  if (measurable === undefined || cover.type === undefined || target.type === undefined)
    return true;
  return Object.hasOwn(measurable, cover.type) && measurable[cover.type].includes(target.type);
}
