import { readFileSync } from 'node:fs';
import { parseWorld, type WorldInput } from '@tuneplan/simulator';
import { repositoryFile } from '@tuneplan/test-support';

/** Two nodes, whose one receiver each sweeps 100–200 MHz in ten windows of 20 ms. */
export function smallWorld(changes: Partial<WorldInput> = {}): WorldInput {
  return {
    version: 1,
    unit: 'MHz',
    seconds: 4,
    system: {
      nodes: 2,
      slotMs: 20,
      receiverTypes: [{ id: 'vhf', range: [100, 200], perNode: 1, shapes: [{ width: [1, 10] }] }],
    },
    surveys: [{ id: 'all', band: [100, 200], rate: 0.05 }],
    emitters: [{ id: 'one', band: [134, 135] }],
    ...changes,
  };
}

export function exampleWorld(name: string): WorldInput {
  return parseWorld(readFileSync(repositoryFile(`examples/worlds/${name}.yaml`)));
}
