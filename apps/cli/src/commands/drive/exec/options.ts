import type { Command } from 'commander';
import { repeatable } from '../../cover/repeatable.js';

export interface ExecFlags {
  exec?: string[];
  execFormat?: string[];
  execRate?: string[];
  execWidth?: string[];
  execBlock?: string[];
  serve?: string[];
}

export function addExecOptions(command: Command): Command {
  return command
    .optionsGroup('Decoders (a setting without ID= is for all):')
    .addOption(repeatable('--exec <id=command>', "feed a track's channel to a shell command"))
    .addOption(
      repeatable(
        '--exec-format <[id=]format>',
        'cu8, cs16 or cf32, or fm or am for 16-bit audio; the default is cu8',
      ),
    )
    .addOption(
      repeatable(
        '--exec-rate <[id=]rate>',
        'samples a second; the default is 250k, or 48k for audio',
      ),
    )
    .addOption(
      repeatable(
        '--exec-width <[id=]width>',
        "the filter's; the default is 80% of the rate, or for audio the track's",
      ),
    )
    .addOption(
      repeatable(
        '--exec-block <[id=]bytes>',
        "after each stay, add silence up to a multiple of this; the default is 0, or rtl_433's own",
      ),
    )
    .addOption(
      repeatable(
        '--serve <id=port>',
        'offer a track as an rtl_tcp server on loopback; 0 picks a port',
      ),
    )
    .optionsGroup('Options:');
}
