// Installs what is missing, then builds. Plain JavaScript, because it runs before any install.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const changedAt = (path) => statSync(root + path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// A global install from a git URL passes its settings down to the install that builds it.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|prefix|location|omit|dry_run|workspaces?)$/i.test(name),
  ),
);

/** Standard output stays clean for `npm pack`; the log is shown only when the step fails. */
function run(step, command) {
  process.stderr.write(`${step}...\n`);
  const result = spawnSync(command, { cwd: root, env, shell: true, encoding: 'utf8' });
  if (result.status === 0) return;
  process.stderr.write(result.stdout + result.stderr);
  process.exit(result.status ?? 1);
}

const installing = process.env.npm_lifecycle_event === 'prepare';
const outdated =
  changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json') - 60_000;
if (changedAt('node_modules/nx') === 0 || (outdated && !installing)) {
  run('Installing dependencies', 'npm ci --include=dev --ignore-scripts');
}
run('Building', 'npm run build');
