import { readRoster } from '@tuneplan/rosters';

export const read = (contents, options = {}) =>
  readRoster(
    contents.map((content, at) => ({ name: `${at + 1}.csv`, content })),
    options,
  );

export const listed = (items) => items.map(({ id, intervals }) => `${id} = ${intervals.join(' ')}`);
