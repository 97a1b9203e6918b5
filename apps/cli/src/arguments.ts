import { InvalidArgumentError, Option } from 'commander';

export function wholeNumber(
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): (text: string) => number {
  const range =
    most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
  return (text) => {
    const value = /^\s*\d+\s*$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number ${range}.`);
  };
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Expected a number above 0.');
}

export function seedOption(): Option {
  return new Option('--seed <number>', 'the same seed gives the same result')
    .argParser(wholeNumber(0))
    .default(1);
}

/** The closing section of a command's help. */
export function examples(...commands: string[]): string {
  const lines = commands.map((command) => `  $ tuneplan ${command}`);
  return `\n${commands.length > 1 ? 'Examples' : 'Example'}:\n${lines.join('\n')}`;
}

export const SCENARIO_HELP = 'a JSON or YAML scenario, or - for standard input';

export function strategyOption(): Option {
  return new Option('--strategy <name>', 'how to plan')
    .choices(['balanced', 'thesis'])
    .default('balanced');
}

export function startOption(): Option {
  return new Option(
    '--start <time>',
    "the date and time of slot 0, or now, in place of the scenario's",
  );
}
