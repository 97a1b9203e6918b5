export const DAY_SECONDS = 86_400;
export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** Of a date in days since 1970, which began on a Thursday. Monday is 0. */
export function weekdayOf(date: number): number {
  return (((date + 3) % 7) + 7) % 7;
}
