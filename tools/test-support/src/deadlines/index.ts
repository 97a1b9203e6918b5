export * from './appointments.js';
export * from './cases.js';
export * from './oracle.js';
export * from './fewest-retunes.js';
export * from './promises.js';
export * from './stations.js';
