// Everything on a page is made here, from nodes and never from markup, so users' text stays text.
export type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) if (child) made.append(child);
  return made;
}

export function button(label: string, onClick: () => void, title?: string): HTMLButtonElement {
  const made = element('button', title ? { title, 'aria-label': title } : {}, label);
  made.addEventListener('click', onClick);
  return made;
}

export function checkbox(label: string, onChange: (checked: boolean) => void): HTMLElement {
  const input = element('input', { type: 'checkbox' });
  input.addEventListener('change', () => onChange(input.checked));
  return element('label', {}, input, label);
}

export function hint(text: string): HTMLElement {
  return element('p', { class: 'hint' }, text);
}

export function section(id: string, heading: string, ...children: Child[]): HTMLElement {
  return element('section', { id }, element('h2', {}, heading), ...children);
}

/** A table whose first column names the rows, and whose other columns hold numbers. */
export function numberTable(head: readonly Child[], rows: readonly Child[][]): HTMLElement {
  const line = ([name, ...cells]: readonly Child[], tag: 'th' | 'td'): HTMLElement =>
    element(
      'tr',
      {},
      element('th', {}, name),
      ...cells.map((cell) => element(tag, { class: 'number' }, cell)),
    );
  const body = element('tbody', {}, ...rows.map((row) => line(row, 'td')));
  const table = element('table', {}, element('thead', {}, line(head, 'th')), body);
  return element('div', { class: 'scrolls' }, table);
}

export function pageData<T>(): T {
  return JSON.parse(document.getElementById('data')?.textContent ?? '') as T;
}

export function showPage(title: string, subtitle: string, ...sections: Child[]): void {
  document.title = `${title} · tuneplan`;
  const header = element('header', {}, element('h1', {}, title), hint(subtitle));
  document.body.append(element('main', {}, header, ...sections));
}

/** Calls `draw` once the element is laid out, and whenever its width changes. */
export function onWidth(target: HTMLElement, draw: (width: number) => void): void {
  let drawn = 0;
  new ResizeObserver(() => {
    const width = target.clientWidth;
    if (width > 0 && width !== drawn) draw((drawn = width));
  }).observe(target);
}

/** Each key is a style of swatch, the letter on it, and its meaning. */
export function legend(...keys: (readonly [string, string, string])[]): HTMLElement {
  const items = keys.map(([style, letter, meaning]) =>
    element('li', {}, element('i', { class: `swatch ${style}` }, letter), meaning),
  );
  return element('ul', { class: 'legend' }, ...items);
}
