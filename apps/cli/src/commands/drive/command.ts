import type { Command } from 'commander';
import {
  examples,
  SCENARIO_HELP,
  seedOption,
  strategyOption,
  wholeNumber,
} from '../../arguments.js';
import { gainOption, ppmOption } from '../cover/options.js';
import { repeatable } from '../cover/repeatable.js';
import { addExecOptions } from './exec/options.js';
import type { DriveFlags } from './run.js';
import { addSignalOptions } from './signal-options.js';

export function addDriveCommand(program: Command): void {
  const command = program
    .command('drive')
    .description(
      'run a scenario on rtl_tcp or SoapyRemote servers and use their samples, until Ctrl-C',
    )
    .argument('<scenario>', SCENARIO_HELP)
    .addOption(
      repeatable(
        '--server <host:port>',
        'one for each receiver, in the order that plans list them; or soapy://host:port/driver=name',
      ),
    )
    .addOption(gainOption("the tuner gain (default: the radio's own)"))
    .addOption(
      repeatable('--gain-stage <[receiver:]name=dB>', 'one gain stage of a SoapyRemote radio'),
    )
    .addOption(ppmOption())
    .addOption(
      repeatable('--bias-tee <receiver>', "power this receiver's antenna socket: 0, 1, ... or all"),
    )
    .addOption(
      repeatable(
        '--direct-sampling <[receiver=]input>',
        "take an RTL-SDR's samples past its tuner, from input i or q",
      ),
    )
    .addOption(
      repeatable(
        '--measure-settle <frequency>',
        'play nothing, and time retunes on a strong signal that is always on',
      ),
    )
    .option('--slots <count>', 'stop after this many slots', wholeNumber(1))
    .option('--align', 'put slot boundaries on the wall clock')
    .option('--page <port>', 'show a live page on loopback; 0 picks a port', wholeNumber(0, 65_535))
    .option('--json', 'log one JSON object a line')
    .addOption(seedOption())
    .addOption(strategyOption());
  addSignalOptions(addExecOptions(command))
    .addHelpText(
      'after',
      examples(
        'drive station.yaml --server attic.local:1234 --server attic.local:1235',
        'drive station.yaml --server attic.local:1234 --measure-settle 98.5M',
        "drive sensors.yaml --server attic.local:1234 --exec 'door=rtl_433 -r cu8:- -f $TUNEPLAN_FREQUENCY -s $TUNEPLAN_RATE -Y classic -M time:iso -F json'",
        'drive meters.yaml --server attic.local:1234 --serve meter=1240',
      ),
    )
    .action(async (path: string, flags: DriveFlags) =>
      (await import('./run.js')).drive(path, flags),
    );
}
