import { Option } from 'commander';

export type InstanceFormat = 'json' | 'scp' | 'rail';

/** Just under the longest string that Node can hold. */
export const MAX_INSTANCE_BYTES = 500 * 2 ** 20;

/** Listed here so that help loads no solver. A test compares it with the solver's own list. */
export const METHODS = ['greedy', 'shortest-path', 'consecutive-ones-lp', 'lp', 'mip', 'portfolio'];

export function fromOption(): Option {
  return new Option('--from <format>', "the file's format; scp and rail are OR-Library's")
    .choices(['json', 'scp', 'rail'])
    .default('json');
}
