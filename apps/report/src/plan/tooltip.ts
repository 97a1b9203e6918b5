import { element, type Child } from '../dom.js';

const GAP = 14;
const box = element('div', { id: 'tooltip', role: 'tooltip', hidden: '' });
document.body.append(box);
addEventListener('scroll', hideTooltip);

/** The first line is the heading. It stands beside the pointer, on whichever side has room. */
export function showTooltip({ clientX, clientY }: MouseEvent, lines: readonly Child[]): void {
  box.replaceChildren(...lines.filter(Boolean).map((line) => element('div', {}, line)));
  box.hidden = false;
  const place = (at: number, size: number, room: number): number =>
    at + GAP + size <= room ? at + GAP : Math.max(0, at - GAP - size);
  const { clientWidth, clientHeight } = document.documentElement;
  const x = place(clientX, box.offsetWidth, clientWidth);
  box.style.translate = `${x}px ${place(clientY, box.offsetHeight, clientHeight)}px`;
}

export function hideTooltip(): void {
  box.hidden = true;
}
