import type { TableLayout } from '../table-reader.js';

export const ourAirports: TableLayout = {
  id: 'ourairports',
  title: 'OurAirports',
  matches: (has) => has('airportident', 'frequency'),
  usualUnit: () => 'MHz',
  details(cell) {
    const [kind, detail] = [cell('type'), cell('description')];
    const name = `${cell('airportident')} ${kind}${detail === kind ? '' : ` ${detail}`}`;
    return { name, description: undefined };
  },
};
