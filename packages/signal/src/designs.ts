const KEPT = 32;

const designs = new Map<string, Float32Array>();

/** A filter's table, which channels with the same parameters share. Leave it as it is. */
export function designed(parameters: readonly unknown[], design: () => Float32Array): Float32Array {
  const key = parameters.join();
  const table = designs.get(key) ?? design();
  if (designs.size === KEPT && !designs.has(key)) designs.clear();
  designs.set(key, table);
  return table;
}
