import {
  formatBand,
  formatFrequency,
  LIMITS,
  PRESETS,
  TuneplanError,
  windowReach,
  windowShape,
  type Band,
  type Preset,
  type PresetName,
  type ReceiverType,
} from '@tuneplan/model';
import { quote, suggest } from '@tuneplan/model/documents';

/** A kind of software-defined radio, as it will be run. Frequencies are whole hertz. */
export interface Radio extends Preset {
  readonly name: string;
  /** How far to each side of the centre is not heard. */
  readonly dcGuard: number;
}

/** Changes to a preset. A radio of another name needs `range` and `sampleRate`. */
export type RadioSettings = Partial<Omit<Radio, 'name'>>;

export const DEFAULT_USABLE = 0.9;

/** With `name`, so that one radio can serve as the settings of another. */
const RADIO_KEYS = ['name', 'range', 'holes', 'sampleRate', 'usable', 'dcGuard'];

export function presetOf(name: string): Preset | undefined {
  return Object.hasOwn(PRESETS, name) ? PRESETS[name as PresetName] : undefined;
}

/** A preset by name, or the user's own radio. `holes` add to a preset's. */
export function defineRadio(name: string, settings: RadioSettings = {}): Radio {
  const unknown = Object.keys(settings).find((key) => !RADIO_KEYS.includes(key));
  if (unknown !== undefined) {
    const meant = suggest(unknown, RADIO_KEYS);
    const hint = meant ? `; did you mean ${meant}?` : '';
    throw new TuneplanError('invalid-input', `a receiver has no setting ${quote(unknown)}${hint}`);
  }
  const preset = presetOf(name.toLowerCase());
  const { range = preset?.range, sampleRate = preset?.sampleRate } = settings;
  if (range === undefined || sampleRate === undefined) {
    const names = Object.keys(PRESETS);
    const meant = suggest(name, names);
    const hint = meant ? `did you mean ${meant}?` : `choose from ${names.join(', ')}.`;
    throw new TuneplanError(
      'invalid-input',
      `no preset is called ${quote(name)}; ${hint} A receiver of your own needs a range and a sample rate`,
    );
  }
  const radio = {
    name: preset ? name.toLowerCase() : name,
    range,
    holes: [...(preset?.holes ?? []), ...(settings.holes ?? [])],
    sampleRate,
    usable: settings.usable ?? preset?.usable ?? DEFAULT_USABLE,
    dcGuard: settings.dcGuard ?? 0,
  };
  checkRadio(radio);
  return radio;
}

export function checkRadio({ name, range, holes, sampleRate, usable, dcGuard }: Radio): void {
  const expect = (holds: boolean, expected: string, got: string): void => {
    if (holds) return;
    const message = `receiver ${quote(name)}: expected ${expected}, got ${got}`;
    throw new TuneplanError('invalid-input', message);
  };
  const isHertz = (value: number): boolean =>
    Number.isInteger(value) && value >= 0 && value <= LIMITS.frequencyHz;
  for (const band of [range, ...holes]) {
    const ordered = band.every(isHertz) && band[0] <= band[1];
    expect(ordered, 'a band from low to high in whole hertz', formatBand(band));
  }
  expect(
    isHertz(sampleRate) && sampleRate >= 1000,
    'a sample rate of 1 kHz or more, such as 2.4M',
    formatFrequency(sampleRate),
  );
  expect(usable > 0 && usable <= 1, 'a usable share above 0 and at most 1', String(usable));
  const reach = windowReach(sampleRate, usable);
  expect(
    isHertz(dcGuard) && dcGuard < reach,
    `a DC guard of less than half the usable window, ${formatFrequency(reach)}`,
    formatFrequency(dcGuard),
  );
}

/** The radio as the planner knows it, so that both keep to one rule at the ends of its range. */
export function receiverTypeOf(radio: Radio): ReceiverType & { shapes: [{ bands: Band[] }] } {
  const { name, range, holes, sampleRate, usable, dcGuard } = radio;
  const shape = windowShape(windowReach(sampleRate, usable), dcGuard);
  return { id: name, range, holes, perNode: [1], shapes: [shape], tuningStep: 1, sampleRate };
}
