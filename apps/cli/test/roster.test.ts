import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { solve } from '@tuneplan/micntp';
import { runCli, scratchFolder } from '@tuneplan/test-support';
import { browserPath, launchBrowser, openPage } from '@tuneplan/test-support/browser';
import { workbook } from '@tuneplan/test-support/lists';
import { afterAll, describe, expect, test } from 'vitest';
import { rosterPage } from '../src/commands/solve/page/page.js';

const folder = scratchFolder(afterAll);
const DESK = ['examples/instances/desk-shifts.csv', 'examples/instances/desk-demand.csv'];

function saved(...contents) {
  return contents.map((content, at) => {
    const path = join(folder, `${at + 1}.csv`);
    writeFileSync(path, content);
    return path;
  });
}

describe('the command', () => {
  test('solves a roster, and writes it as a page and as CSV', () => {
    const [page, table] = ['roster.html', 'roster.csv'].map((name) => join(folder, name));
    const { status, stdout } = runCli(['solve', ...DESK, '--json', '-o', page, '-o', table]);
    expect([status, JSON.parse(stdout).status]).toEqual([0, 'optimal']);
    expect(readFileSync(table, 'utf8')).toContain('\nNight,22:00-06:00,1,210\n');
    expect(readFileSync(page, 'utf8')).toContain('00:00-06:00: needs 1, gets 1');
  });

  test('reads a workbook with the flags that settle doubts, and tells how', () => {
    const path = join(folder, 'rota.xlsx');
    const Shifts = [
      ['Shift', 'Days', 'Time', 'Hourly rate'],
      ['Long', 'Mon-Tue', '1:00-9:00', 20],
    ];
    const Demand = [
      ['Day', 'From', 'To', 'Baristas'],
      ['Mon', '02:00', '04:00', 3],
    ];
    writeFileSync(path, workbook({ Demand, Old: Shifts, Shifts }));
    const flags = '--sheet Shifts --sheet Demand --days together --clock 24'.split(' ');
    const refused = runCli(['solve', path, ...flags]);
    expect([refused.status, refused.stderr]).toEqual([
      2,
      expect.stringMatching(/sheet "Demand": line 1: column "Baristas"/),
    ]);
    const { stdout, stderr } = runCli([
      'solve',
      path,
      ...flags,
      '--column',
      'Baristas=demand',
      '--json',
    ]);
    expect(JSON.parse(stdout).objective).toBe(3 * 16 * 20);
    expect(stderr).toContain('Covers: 1, each 16 h long and costing 320.');
    expect(stderr).toContain('Demand: from Mon 02:00 to Mon 04:00, 6 person-hours in all');
  });

  test('names a conflict, and never writes over its input', () => {
    const { status, stdout } = runCli(['solve', ...DESK, '--max-total', '7']);
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/in conflict\nlimit +max-total\ntarget/),
    ]);
    const files = saved('start,end\n0,1', 'start,end\n0,1');
    expect(runCli(['solve', ...files, '-o', files[1]]).stderr).toContain('this is an input too');
  });
});

test.skipIf(!browserPath)('the page draws to scale, and shows ids as text', async () => {
  const id = '</title><img src=x>&amp;';
  const instance = {
    variables: 'integer',
    period: 24,
    covers: [{ id, intervals: [[18, 6]], max: 3 }],
    targets: [
      { id: 'late', intervals: [[18, 24]], demand: 4, penalty: 9 },
      { id: 'early', intervals: [[0, 3]], demand: 1 },
    ],
  };
  const path = join(folder, 'page.html');
  writeFileSync(path, rosterPage(id, instance, await solve(instance), { kind: 'number' }));
  const browser = await launchBrowser();
  try {
    const { page, requests, errors } = await openPage(browser, pathToFileURL(path));
    const boxes = (kind) =>
      page.$$eval(`svg rect.${kind}`, (all) =>
        all.map((rect) => rect.getBoundingClientRect().toJSON()),
      );
    const [[short], [spare], [evening, morning], covers] = await Promise.all(
      ['short', 'spare', 'met', 'cover'].map(boxes),
    );
    expect(evening.height / short.height).toBeCloseTo(3, 1);
    expect(spare.height / morning.height).toBeCloseTo(2, 1);
    expect(covers.map(({ width }) => Math.round(width / morning.width))).toEqual([2, 2]);
    expect(covers[1].left).toBeCloseTo(evening.left, 0);
    expect([await page.title(), await page.locator('td').allTextContents()]).toEqual([
      id,
      ['late', '1', id, '18-6', '3', '3'],
    ]);
    expect([requests.length, errors]).toEqual([1, []]);
  } finally {
    await browser.close();
  }
});
