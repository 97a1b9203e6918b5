import type { TableLayout } from '../table-reader.js';

export const gqrx: TableLayout = {
  id: 'gqrx',
  title: 'GQRX bookmarks',
  matches: (has) => has('frequency', 'modulation', 'bandwidth', 'tags'),
  usualUnit: () => 'Hz',
  widthUnit: 'Hz',
  sectioned: true,
  details: (cell) => ({ tag: cell('tags') === 'Untagged' ? undefined : cell('tags') }),
};
