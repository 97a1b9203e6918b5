import { userGroupsIn, type Band, type UserRequest } from '@tuneplan/model';

/** Bands that user requests hold on a set of nodes, and for how many slots of a run. */
export interface UserSpan {
  readonly bands: readonly Band[];
  readonly nodes: ReadonlySet<number>;
  readonly slots: number;
}

export function userSpans(users: readonly UserRequest[], horizon: number): UserSpan[] {
  const changes = users.flatMap(({ slots }) => [slots[0], slots[1] + 1]);
  const starts = [...new Set(changes)].filter((slot) => slot < horizon).sort((a, b) => a - b);
  const spans = new Map<string, UserSpan>();
  starts.forEach((start, at) => {
    for (const { bands, nodes } of userGroupsIn(users, start)) {
      const key = `${bands.join()} ${[...nodes].sort().join()}`;
      const slots = (spans.get(key)?.slots ?? 0) + (starts[at + 1] ?? horizon) - start;
      spans.set(key, { bands, nodes, slots });
    }
  });
  return [...spans.values()];
}
