import type { Command } from 'commander';
import { examples, seedOption, strategyOption, startOption } from '../../arguments.js';
import type { StreamFlags } from './run.js';

const MESSAGES = `
Messages, one a line; each gets one line in reply:
  {"op":"put","tracks":[...],"surveys":[...],"users":[...],"noise":[...]}
  {"op":"remove","ids":[...]}
  {"op":"plan"}
  {"op":"round","remove":[...],"tracks":[...],...}   a remove, a put and a plan in one
  {"op":"status"}`;

export function addStreamCommand(program: Command): void {
  program
    .command('stream')
    .description('run a live planner that another program drives with lines of JSON')
    .argument('<scenario>', 'a JSON or YAML scenario')
    .addOption(seedOption())
    .addOption(strategyOption())
    .option('--state <file>', 'save every answered change here, and resume from it')
    .option('--no-sync', 'do not wait for the disk: safe from kill -9, but not from a power cut')
    .option('--no-warm-up', 'start up to a second sooner, at the cost of slow first plans')
    .addOption(startOption())
    .addHelpText('after', MESSAGES)
    .addHelpText('after', examples('stream scenario.yaml --state planner.state < messages.jsonl'))
    .action(async (path: string, flags: StreamFlags) =>
      (await import('./run.js')).stream(path, flags),
    );
}
