// Prints what tests depend on outside the checkout. Nx runs them again when this changes, so a test
// that was skipped runs once its program or data is there.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import process from 'node:process';

const PROGRAMS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'direwolf',
  'mosquitto_pub',
  'multimon-ng',
  'python3',
  'rtl_433',
  'script',
  'SoapySDRServer',
];

/**
 * The size and time of a file, or of each file in a folder.
 *
 * @param {string} path
 * @returns {string[]}
 */
function stamps(path) {
  const stats = existsSync(path) ? statSync(path) : undefined;
  if (!stats?.isDirectory()) return stats ? [`${path} ${stats.size} ${stats.mtimeMs}`] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => stamps(join(path, name)));
}

const { PATH = '', TUNEPLAN_DATA = '../shared/data' } = process.env;
const settings = Object.entries(process.env).filter(([name]) => /^(FC|TUNEPLAN)_/.test(name));
const programs = PROGRAMS.flatMap(
  (name) =>
    PATH.split(delimiter)
      .map((folder) => join(folder, name))
      .find(existsSync) ?? [],
);
const named = settings.flatMap(([name, path]) => (name.startsWith('TUNEPLAN_') && path) || []);
console.log(
  [
    `${process.version} ${process.platform} ${process.arch}`,
    ...settings.map(([name, value]) => `${name}=${value}`).sort(),
    ...[...new Set([TUNEPLAN_DATA, ...named, ...programs])].sort().flatMap(stamps),
    `libconf ${spawnSync('/usr/bin/python3', ['-c', 'import libconf']).status}`,
  ].join('\n'),
);
