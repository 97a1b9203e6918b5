export { cliPath, runCli, scratchFolder, type CliRun } from './cli.js';
export { dataFile, repositoryFile } from './files.js';
export { StreamClient } from './stream-client.js';
export { SOAPY_ADDRESS, SoapyHost, soapyLacks } from './soapy.js';
export { seeds } from './seeds.js';
export { radioWorld, sensorAt, startRadio, type RunningRadio } from './radio.js';
