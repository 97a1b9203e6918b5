import { select, zoom, zoomIdentity, type D3ZoomEvent } from 'd3';
import type { Span } from './span.js';

export interface Surface {
  readonly time: Span;
  readonly vertical: Span;
  /** Frequency rises up the page, and receivers are listed down it. Only frequency zooms. */
  readonly rising: boolean;
  /** The plotting area, in pixels of the element that takes the gestures. */
  area(): { left: number; top: number; width: number; height: number };
}

const KEY_STEP = 0.1;
const KEY_ZOOM = 1.5;
const WHEEL_ZOOM_A_PIXEL = 0.003;
const PIXELS_A_LINE = 25;

/** Dragging and the arrow keys pan. The wheel, a pinch, a double click, + and − zoom. */
export function addGestures(target: HTMLElement, surface: Surface): void {
  const { time, vertical, rising } = surface;
  const zoomed = ({ shiftKey }: { shiftKey: boolean }): Span =>
    rising && !shiftKey ? vertical : time;
  const up = rising ? 1 : -1;
  let last = zoomIdentity;

  const follow = ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>): void => {
    const { left, top, width, height } = surface.area();
    const factor = transform.k / last.k;
    const [dx, dy] = [transform.x - factor * last.x, transform.y - factor * last.y];
    last = transform;
    if (factor === 1) {
      time.pan(-dx / width);
      vertical.pan((up * dy) / height);
    } else if (zoomed(sourceEvent ?? {}) === time) {
      // The step p → factor × p + d leaves p = d / (1 − factor) where it is.
      time.zoom(factor, (dx / (1 - factor) - left) / width);
    } else {
      vertical.zoom(factor, 1 - (dy / (1 - factor) - top) / height);
    }
  };

  const behaviour = zoom<HTMLElement, unknown>()
    .duration(0)
    .clickDistance(3)
    // A wheel or one finger that only passes over a chart goes on scrolling the page.
    .filter((event: MouseEvent & Partial<TouchEvent>) => {
      if (event.type === 'wheel') return event.ctrlKey || event.metaKey || target.matches(':focus');
      return event.touches ? event.touches.length > 1 : event.button === 0;
    })
    // With Shift held, browsers report the wheel as horizontal.
    .wheelDelta(({ deltaX, deltaY, deltaMode, shiftKey }: WheelEvent) => {
      const pixels = (deltaY || (shiftKey ? deltaX : 0)) * (deltaMode ? PIXELS_A_LINE : 1);
      return -pixels * WHEEL_ZOOM_A_PIXEL;
    })
    .on('zoom', follow)
    // The spans hold the view. A transform left to grow past their limits would lose precision.
    .on('end', () => select(target).property('__zoom', (last = zoomIdentity)));
  select(target).call(behaviour);

  target.addEventListener('keydown', (event) => {
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => time.pan(-KEY_STEP),
      ArrowRight: () => time.pan(KEY_STEP),
      ArrowUp: () => vertical.pan(up * KEY_STEP),
      ArrowDown: () => vertical.pan(-up * KEY_STEP),
      '+': () => (rising ? vertical : time).zoom(KEY_ZOOM),
      '-': () => (rising ? vertical : time).zoom(1 / KEY_ZOOM),
      Escape: () => target.blur(),
    };
    const action = actions[event.key === '=' ? '+' : event.key];
    if (action === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
