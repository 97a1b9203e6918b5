import type { Format } from '../format.js';
import { tableFormats } from '../table.js';
import { airbandConfig } from './airband-config.js';
import { chirp } from './chirp.js';
import { eibi } from './eibi.js';
import { gqrx } from './gqrx.js';
import { op25 } from './op25.js';
import { openWebRx } from './openwebrx.js';
import { ourAirports } from './ourairports.js';
import { plain } from './plain.js';
import { radioReferenceSites } from './radioreference-sites.js';
import { rtl433Config } from './rtl-433-config.js';
import { satnogs, satnogsJson } from './satnogs.js';
import { sdrPlusPlus } from './sdr-plus-plus.js';
import { sdrSharp } from './sdr-sharp.js';
import { sdrtrunk } from './sdrtrunk.js';
import { trunkRecorderChannels } from './trunk-recorder-channels.js';
import { trunkRecorderConfig } from './trunk-recorder-config.js';

/** The first that knows an input reads it, so the least particular come last. */
export const FORMATS: readonly Format[] = [
  sdrPlusPlus,
  openWebRx,
  trunkRecorderConfig,
  satnogsJson,
  sdrSharp,
  sdrtrunk,
  airbandConfig,
  rtl433Config,
  ...tableFormats([
    chirp,
    gqrx,
    ourAirports,
    trunkRecorderChannels,
    radioReferenceSites,
    op25,
    eibi,
    satnogs,
    { id: 'csv', title: 'a table', matches: () => true },
  ]),
  plain,
];
