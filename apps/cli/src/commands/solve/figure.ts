/** Ten digits hide the noise in sums of fractions. */
export function figure(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(10)));
}
