import type { TableLayout } from '../table-reader.js';

export const trunkRecorderChannels: TableLayout = {
  id: 'trunk-recorder',
  title: 'trunk-recorder channels',
  matches: (has) => has('tgnumber', 'frequency'),
  // It takes both, and tells them apart by size.
  usualUnit: (digits) => (Number(digits) < 10_000 ? 'MHz' : 'Hz'),
};
