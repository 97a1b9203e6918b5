export type { Axis } from './axis.js';
export { ROSTER_LIMITS, type RosterFile, type RosterOptions } from './options.js';
export { readRoster, type Roster } from './read.js';
