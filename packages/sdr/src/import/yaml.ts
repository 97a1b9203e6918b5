// An imported scenario as YAML with comments. Each request is one line, so that it is easy to edit.
import type { ReceiverTypeInput, ScenarioInput, Unservable } from '@tuneplan/model';
import { escapeControls, stringLiteral } from '../text.js';

const FIELD_COMMENTS: Partial<Record<keyof ReceiverTypeInput, string>> = {
  perNode: 'how many you have',
  holes: 'parts of the range that it cannot reach',
  usable: "the share of the sample rate inside the filter's roll-off",
  dcGuard: 'how far to each side of the centre is not used',
  shapes: 'what it hears, as offsets from the centre',
};

function inline(value: unknown): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  return `{ ${Object.entries(value)
    .map(([key, inner]) => `${key}: ${inline(inner)}`)
    .join(', ')} }`;
}

function receiverLines(type: ReceiverTypeInput): string[] {
  return Object.entries(type).map(([key, value], at) => {
    const comment = FIELD_COMMENTS[key as keyof ReceiverTypeInput];
    return `    ${at === 0 ? '-' : ' '} ${key}: ${inline(value)}${comment ? ` # ${comment}` : ''}`;
  });
}

export function scenarioYaml(scenario: ScenarioInput, unservable: readonly Unservable[]): string {
  const { slotMs, receiverTypes } = scenario.system;
  const reasons = new Map(unservable.map(({ id, reason }) => [id, reason]));
  const requestLine = (request: { id: string; rate?: number }): string => {
    const seconds = request.rate ? Number((slotMs / request.rate / 1000).toPrecision(4)) : 0;
    const reason = reasons.get(request.id);
    const comment = reason
      ? `unservable: ${escapeControls(reason)}`
      : seconds > 0 && `every ${seconds} s`;
    return `  - ${inline(request)}${comment ? ` # ${comment}` : ''}`;
  };
  const section = (key: 'tracks' | 'surveys' | 'noise', ...comments: string[]): string[] => {
    const requests = scenario[key] ?? [];
    if (requests.length === 0) return [];
    return [
      '',
      ...comments.map((comment) => `# ${comment}`),
      `${key}:`,
      ...requests.map(requestLine),
    ];
  };
  return [
    '# A tuneplan scenario. Try it with `tuneplan plan FILE`, and run it with `tuneplan drive FILE`.',
    'version: 1',
    `unit: ${scenario.unit}`,
    '',
    'system:',
    '  nodes: 1 # all the receivers are in one place',
    `  slotMs: ${slotMs} # a receiver stays on one centre for at least this long`,
    '  receiverTypes:',
    ...receiverTypes.flatMap(receiverLines),
    '',
    'options:',
    `  planLength: ${scenario.options?.planLength} # slots in a plan`,
    ...section(
      'tracks',
      'Channels. A rate is the share of the slots in which one should be heard.',
      'When the receivers cannot keep up, those with a higher priority (default 1) lose less.',
    ),
    ...section('surveys', 'Bands to sweep. Every part of one is visited at its rate.'),
    ...section('noise', 'Bands to avoid. No window overlaps one.'),
    '',
  ].join('\n');
}
