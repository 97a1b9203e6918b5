import { parseFrequency } from '@tuneplan/model';
import { button, element, type Child } from '../dom.js';
import { figure } from '../format.js';
import type { Span } from './span.js';
import type { View } from './view.js';

const BUTTON_ZOOM = 2;
/** Going to a frequency shows at most this share of it. */
const NEIGHBOURHOOD = 0.01;

function controlGroup(name: string, ...children: Child[]): HTMLElement {
  return element(
    'div',
    { class: 'group', role: 'group', 'aria-label': name },
    element('span', {}, name),
    ...children,
  );
}

function zoomButtons(span: Span, name: string): HTMLElement[] {
  return [
    button('−', () => span.zoom(1 / BUTTON_ZOOM), `Zoom out of ${name}`),
    button('+', () => span.zoom(BUTTON_ZOOM), `Zoom in on ${name}`),
  ];
}

/** A slider that moves a span, and the whole numbers that the span holds. */
function slider(span: Span, label: string): HTMLElement[] {
  const input = element('input', { type: 'range', min: '0', 'aria-label': label });
  const readout = element('output');
  const follow = (): void => {
    const room = Math.ceil(span.limits[1] - span.length - 1e-9);
    Object.assign(input, { max: room, value: span.from, disabled: room <= 0 });
    const last = Math.min(span.limits[1], Math.ceil(span.to - 1e-9)) - 1;
    readout.value = `${figure(Math.floor(span.from + 1e-9))}–${figure(last)} of ${figure(span.limits[1])}`;
  };
  follow();
  span.addEventListener('change', follow);
  input.addEventListener('input', () =>
    span.show([input.valueAsNumber, input.valueAsNumber + span.length]),
  );
  return [input, readout];
}

export function timeControls({ time }: View): HTMLElement {
  const whole = button('Whole run', () => time.show(time.limits));
  return controlGroup('Slots', ...zoomButtons(time, 'time'), whole, ...slider(time, 'First slot'));
}

export function receiverControls({ receivers }: View): Child {
  return (
    receivers.length < receivers.limits[1] &&
    controlGroup('Receivers', ...slider(receivers, 'First receiver'))
  );
}

export function frequencyControls({ frequency }: View): HTMLElement {
  return controlGroup(
    'Frequency',
    ...zoomButtons(frequency, 'frequency'),
    button('In use', () => frequency.showInUse()),
    button('Whole range', () => frequency.showWholeRange()),
  );
}

/** An exact id comes first, then a frequency, then part of an id. Returns whether it found one. */
function goTo(view: View, text: string): boolean {
  const { entries, frequency } = view;
  const exact = entries.find(({ id }) => id === text);
  const hertz = exact ? NaN : frequencyIn(text);
  if (frequency.showFrequency(hertz, hertz * NEIGHBOURHOOD)) return true;
  const entry =
    exact ?? entries.find(({ id }) => id.toLowerCase().includes(text.trim().toLowerCase()));
  if (entry) view.goTo(entry);
  return entry !== undefined;
}

/** Hertz from what the reader typed, in megahertz unless it says otherwise; NaN for other text. */
export function frequencyIn(text: string): number {
  try {
    return parseFrequency(text, 'MHz');
  } catch {
    return NaN;
  }
}

export function goToControl(view: View): HTMLElement {
  const label = 'Go to an id or a frequency';
  const input = element('input', {
    type: 'search',
    placeholder: 'Go to an id or MHz',
    'aria-label': label,
    size: '18',
  });
  input.addEventListener('input', () => input.setCustomValidity(''));
  input.addEventListener('keydown', ({ key }) => {
    if (key !== 'Enter' || input.value.trim() === '' || goTo(view, input.value)) return;
    input.setCustomValidity('No request has such an id, and it is no frequency in range.');
    input.reportValidity();
  });
  return input;
}

/** Names the selected request, and lets it go. */
export function selectionControl(view: View): HTMLElement {
  const clear = button('', () => view.select(undefined), 'Clear the selection');
  clear.className = 'selection';
  const follow = (): void => {
    clear.hidden = view.selected === undefined;
    clear.textContent = `✕ ${view.selected?.id}`;
  };
  follow();
  view.addEventListener('change', follow);
  return clear;
}
