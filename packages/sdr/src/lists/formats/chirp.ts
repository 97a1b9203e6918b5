import type { CellReader, TableLayout } from '../table-reader.js';
import { readTone } from '../tones.js';

/** `Tone` names a scheme. Only some of the schemes make the receiver wait for a code. */
function receivedTone(cell: CellReader): string | undefined {
  const scheme = cell('tone');
  const crossed = scheme === 'Cross' ? cell('crossmode').split('->')[1] : undefined;
  if (scheme === 'TSQL' || crossed === 'Tone') return readTone(cell('ctonefreq'));
  if (scheme !== 'DTCS' && crossed !== 'DTCS') return undefined;
  const code = (crossed && cell('rxdtcscode')) || cell('dtcscode');
  if (code === '') return undefined;
  return readTone(`D${code.padStart(3, '0')}${cell('dtcspolarity')[1] === 'R' ? 'I' : 'N'}`);
}

export const chirp: TableLayout = {
  id: 'chirp',
  title: 'CHIRP',
  matches: (has) =>
    ['duplex', 'tstep', 'rtonefreq'].some((key) => has('location', 'frequency', key)),
  usualUnit: () => 'MHz',
  tone: receivedTone,
};
