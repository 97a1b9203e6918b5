// A row is a site of a trunked system. Its frequencies run on from the last column.
import { readNumber } from '../numbers.js';
import type { TableLayout } from '../table-reader.js';

export const radioReferenceSites: TableLayout = {
  id: 'radioreference-sites',
  title: 'RadioReference sites',
  matches: (has) => ['sitedec', 'sitehex', 'rfss'].some((key) => has('frequencies', key)),
  usualUnit: () => 'MHz',
  frequencies: (cells) => cells.flatMap((cell) => cell.split(/\s+/)).filter((text) => text !== ''),
  // The length of a row proves nothing here, but a shift moves the county into the latitude.
  objection: (cell) =>
    ['lat', 'lon', 'range'].some((key) => cell(key) !== '' && !readNumber(cell(key))) ||
    Math.abs(Number(cell('lat'))) > 90
      ? 'the cells have shifted; put quotes around text with a separator'
      : undefined,
  details(cell) {
    const site = cell('description') || `Site ${cell('sitedec')}`;
    const mode = cell('sitenac') === '' ? undefined : 'P25';
    return { name: site, system: site, mode, category: cell('countyname') };
  },
};
