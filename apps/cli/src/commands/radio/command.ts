import { InvalidArgumentError, Option, type Command } from 'commander';
import { examples, positiveNumber, wholeNumber } from '../../arguments.js';
import type { RadioFlags } from './run.js';

function signedUpTo(most: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (Math.abs(value) <= most) return value;
    throw new InvalidArgumentError(`Expected a number from -${most} to ${most}.`);
  };
}

export function addRadioCommand(program: Command): void {
  program
    .command('radio')
    .description('serve a simulated world as an rtl_tcp server on loopback')
    .argument('<world>', 'a JSON or YAML world, or - for standard input')
    .option('--port <number>', 'where to listen; 0 picks a free one', wholeNumber(0, 65_535), 1234)
    .option('--seed <number>', "which emitters and noise (default: the world's)", wholeNumber(0))
    .option('--ppm <error>', "how fast the dongle's crystal runs", signedUpTo(1000), 0)
    .option(
      '--image-db <loss>',
      'mirror each signal across the centre, this much weaker',
      positiveNumber,
    )
    .option(
      '--spur-khz <offset>',
      "add a tone of the tuner's own, this far from every centre",
      signedUpTo(1600),
    )
    .option('--settle-ms <time>', 'garbage after each retune', wholeNumber(0, 10_000), 5)
    .option('--backlog-ms <time>', 'send every block this late', wholeNumber(0, 10_000), 0)
    .option('--retune-ms <time>', 'stay on the old centre this long', wholeNumber(0, 10_000), 0)
    .option('--accept-ms <time>', 'send each header this late', wholeNumber(0, 10_000), 0)
    .option('--start-ms <time>', 'start this long after the header', wholeNumber(0, 10_000), 0)
    .option(
      '--only-rate <rate>',
      'keep this many samples a second, whatever is asked',
      wholeNumber(100_000, 20_000_000),
    )
    .addOption(
      new Option(
        '--extended <format>',
        "send rsp_tcp's extended header, and these samples",
      ).choices(['cu8', 'cs16']),
    )
    .option('--left-direct', 'start with direct sampling left on by a former client')
    .option('--seconds <length>', 'stop after this long (default: at Ctrl-C)', positiveNumber)
    .option(
      '--truth <seconds>',
      'serve nothing, and list what is sent in this time',
      positiveNumber,
    )
    .option('--json', 'print JSON lines, with every command that a client sends')
    .addHelpText(
      'after',
      examples(
        'radio examples/worlds/neighbourhood.yaml',
        'radio examples/worlds/neighbourhood.yaml --truth 10',
      ),
    )
    .action(async (path: string, flags: RadioFlags) =>
      (await import('./run.js')).runRadio(path, flags),
    );
}
