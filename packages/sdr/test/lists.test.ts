import { TuneplanError } from '@tuneplan/model';
import { LIST_LIMITS, readChannelList, selectChannels } from '@tuneplan/sdr';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const RTL = [[24e6, 1766e6]];
const read = (content, options = {}) => readChannelList(content, { ranges: RTL, ...options });
const frequencies = (content, options?) =>
  read(content, options).channels.map((channel) => channel.frequency);
const notesOf = (content, options?) => read(content, options).notes.join('\n');
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

describe('formats', () => {
  test('CHIRP is in MHz, and its offset and step are neither frequencies nor widths', () => {
    const list = read(
      'Location,Name,Frequency,Duplex,Offset,Mode,TStep\n1,Locks,161.500000,-,4.600000,FM,25.00\n',
      { ranges: [] },
    );
    expect(list).toMatchObject({
      format: 'chirp',
      notes: ['Columns that were not used: "Location", "Duplex", "Offset", "TStep".'],
    });
    expect(list.channels).toEqual([{ frequency: 161_500_000, name: 'Locks', mode: 'FM' }]);
  });

  test('GQRX has tags first, hertz, and a width for each row', () => {
    const text = [
      '# Tag name ;  color',
      'Frequency hoppers ; #c0c0c0',
      '',
      '# Frequency ; Name      ; Modulation ;  Bandwidth; Tags',
      '   145500000; "Calling, 2 m ; Narrow FM  ;      10000; Ham,Local',
      '   118100000; Tower     ; AM         ;       8330; Air',
    ].join('\n');
    expect(read(text)).toMatchObject({
      format: 'gqrx',
      channels: [
        { frequency: 118_100_000, width: 8330, name: 'Tower' },
        { frequency: 145_500_000, width: 10_000, name: '"Calling, 2 m' },
      ],
    });
    expect(frequencies(text, { where: [{ column: 'tags', value: 'local' }] })).toEqual([
      145_500_000,
    ]);
  });

  test('OurAirports is filtered by row, and rounded to whole hertz', () => {
    const text =
      '"id","airport_ref","airport_ident","type","description","frequency_mhz"\n1,7,"XAAA","TWR","Tower",128.2\n2,8,"XBBB","TWR",,119.1\n3,9,"XCCC","GND",,121.7\n';
    const where = ['xaaa', 'XCCC'].map((value) => ({ column: 'Airport Ident', value }));
    expect(read(text, { where })).toMatchObject({
      format: 'ourairports',
      filtered: 1,
      channels: [{ frequency: 121_700_000 }, { frequency: 128_200_000, name: 'XAAA TWR Tower' }],
    });
    expect(frequencies(text, { where: [...where, { column: 'type', value: 'gnd' }] })).toEqual([
      121_700_000,
    ]);
    expect(() => read(text, { where: [{ column: 'airport_idnet', value: 'X' }] })).toThrow(
      'did you mean "airport_ident"',
    );
    expect(() => read(text, { where: [{ column: 'type', value: 'X' }] })).toThrow(
      'none of the 3 rows',
    );
  });

  test('trunk-recorder mixes hertz and megahertz, and can switch a row off', () => {
    const list = read(
      'TG Number,Frequency,Tone,Alpha Tag,Enable\n1,462275000,94.8,A,true\n2,154.43,0,B,\n3,155.1,0,C,FALSE\n',
    );
    expect(list).toMatchObject({
      format: 'trunk-recorder',
      channels: [{ frequency: 154_430_000, name: 'B' }, { frequency: 462_275_000 }],
      skipped: [{ line: 4, reason: expect.stringContaining('switched off') }],
    });
  });

  test('the receive column is preferred, and a tie is asked about', () => {
    expect(frequencies('Tx Frequency,Rx Frequency,Tone Freq\n145.0,145.6,88.5')).toEqual([
      145_600_000,
    ]);
    const tie = 'Freq 1,Freq 2\n145.0,145.6';
    expect(() => read(tie)).toThrow('--column');
    expect(frequencies(tie, { column: 'freq 2' })).toEqual([145_600_000]);
    expect(frequencies('No,Kanal\n1,145.6', { column: 'Kanal' })).toEqual([145_600_000]);
  });

  test.each([
    ['145.5\n433.92', [145.5, 433.92]],
    ['145.5, 146.25 433.92;1090', [145.5, 146.25, 433.92, 1090]],
    ['145.5,146.25', [145.5, 146.25]],
    ['145500000,146250000', [145.5, 146.25]],
    ['145,5\n433,92', [145.5, 433.92]],
    ['145,500 Calling\n433,920 Sensors', [145.5, 433.92]],
    ['145 500 000\n433.920.000 Hz\n1,090,000,000', [145.5, 433.92, 1090]],
    ['145.5 MHz Channel 16\n1.09GHz\n27185 kHz\n433.92M', [27.185, 145.5, 433.92, 1090]],
    ['My channels\n\nTower,118.1\nADS-B: 1090\n7,Ground,121.8 # busy', [118.1, 121.8, 1090]],
    ['Frequency (kHz)\n27185\n1090', [1.09, 27.185]],
    ['145.5,calling frequency\n146.5,other', [145.5, 146.5]],
  ])('the plain list %j', (text, megahertz) => {
    expect(frequencies(text)).toEqual(megahertz.map((value) => Math.round(value * 1e6)));
  });
});

describe('a list as people save it', () => {
  const clean = 'Name,Frequency (MHz),Bandwidth (kHz)\nTür – Süd,145.525,12.5\nRadar,1090,1500\n';
  const semicolons = clean.replaceAll(',', ';').replaceAll('.', ',');
  const utf16 = Buffer.from(`\ufeff${clean.replaceAll(',', '\t')}`, 'utf16le');
  test.each(
    Object.entries({
      'a byte-order mark': bytes('\ufeff', clean),
      'UTF-16 with tabs': utf16,
      'big-endian UTF-16': Buffer.from(utf16).swap16(),
      'windows-1252': Buffer.from(clean.replace('–', '\x96'), 'latin1'),
      'one stray byte': bytes(clean.split('Sü')[0], 'S', [0xfc], clean.split('Sü')[1]),
      'decimal commas': semicolons,
      'thousands commas': clean.replace('1090,1500', '"1,090","1,500"'),
      'thousands points': semicolons.replace('1090;1500', '1.090,0;1.500'),
      'a title': `Frequency list, spring,\n,,\n${clean}`,
      'a separator hint': `sep=;\n${semicolons}`,
      'empty rows': clean.replaceAll('\n', '\r\n\r\n,,\r\n  \r'),
      capitals: clean.replace(/^.*/, (header) => header.toUpperCase()),
      'a row of units': clean.replace(/^.*/, 'Name,Frequency,Bandwidth\n,MHz,kHz'),
      'units in cells': 'name,freq,bw\nTür – Süd,145525 khz,12.5k\nRadar,1.09 GHz,1.5 MHz',
      'padding before quotes': clean.replace(/([^,\n]+)/g, ' "$1"'),
      'accents stored apart': clean.normalize('NFD'),
      'a total': `${clean}Total,1235.525,1512.5\n`,
      'a code fence': `\`\`\`csv\n${clean}\`\`\``,
    }),
  )('%s', (_, content) => {
    expect(read(content).channels).toEqual([
      { frequency: 145_525_000, width: 12_500, name: 'Tür – Süd' },
      { frequency: 1_090_000_000, width: 1_500_000, name: 'Radar' },
    ]);
  });

  test('a guessed code page is told, and can be set', () => {
    const content = bytes('Name,MHz\n', [0xc2, 0xfb, 0xf8, 0xea, 0xe0], ',118.1');
    expect(read(content).channels[0].name).toBe('Вышка');
    expect(notesOf(content)).toContain('windows-1251');
    expect(read(content, { encoding: 'cp1252' }).channels[0].name).toBe('Âûøêà');
    expect(() => read(content, { encoding: 'morse' })).toThrow('expected an encoding');
  });
});

describe('units', () => {
  test('the only one in range is inferred and told', () => {
    expect(notesOf('145.5\n2437')).toContain('read as MHz');
    expect(frequencies('27185\n145500')).toEqual([27_185_000, 145_500_000]);
    expect(frequencies('145.5\n433920000')).toEqual([145_500_000, 433_920_000]);
  });

  test('otherwise it is asked for', () => {
    const wide = { ranges: [[1e3, 2000e6]] };
    expect(() => read('145.5', wide)).toThrow(/kHz or MHz.*--unit/);
    expect(() => read('7.1')).toThrow('--unit');
    expect(frequencies('145.5', { ...wide, unit: 'kHz' })).toEqual([145_500]);
  });

  test('a comma that could mean two things in range is refused', () => {
    expect(() => read('kHz\n1,090', { ranges: [[1e3, 2000e6]] })).toThrow(
      /line 2.*1\.090 or 1090 kHz/,
    );
  });
});

describe('no row goes silently', () => {
  test('each is counted, with its line', () => {
    const list = read(
      'Name,MHz,Width (kHz),Priority\nA,145.5,10,1\n\n"two\nlines",n/a,,\nB,145.50,25,3\nC,0,,\nD,,,\nE,146,5,12,1\nF,147,wide,yes',
    );
    expect(list.channels).toEqual([
      { frequency: 145_500_000, width: 25_000, name: 'A', priority: 3 },
      { frequency: 147_000_000, name: 'F' },
    ]);
    expect(list.repeats).toEqual([{ line: 6, frequency: 145_500_000 }]);
    expect(list.skipped.map(({ line }) => line)).toEqual([4, 7, 8, 9]);
    for (const part of [
      'not a number',
      'not positive',
      'empty',
      'more cells',
      'Merged 1 row',
      '"wide"',
      '"yes"',
      'runs on',
    ]) {
      expect(list.notes.join('\n')).toContain(part);
    }
  });

  test('a plain line with several numbers is not guessed at in silence', () => {
    expect(notesOf('1,145.6')).toContain('thousands separator');
    expect(notesOf('145.6 Repeater 88.5')).toContain('part of the name');
    expect(read('145.5\nRepeater 145.6 88.5').skipped).toMatchObject([{ line: 2 }]);
  });

  test.each([
    ['Name,MHz\nA,145.5\n"B,146\nC,147', 'line 3: a quotation mark is never closed'],
    ['Name,Frequency\n', 'no channels'],
    ['No,Kanal\n1,145.6', 'line 1: no column is called Frequency'],
    [bytes('145.5 \x01\x02\x03'.repeat(9)), 'not text'],
    [bytes('PK\x03\x04'), 'save the list as CSV'],
    ['{"version": 1, "rate": 145.5}', 'JSON'],
  ])('%j is refused', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});

test('a long list keeps its cells of several lines whole, and its line numbers right', () => {
  const rows = Array.from({ length: 700 }, (_, at) => `"a\nb\nc",${100 + at}`);
  const list = read(['Name,MHz', ...rows, 'last,none'].join('\n'));
  expect(list.channels.map(({ name }) => name)).toEqual(Array(700).fill('a\nb\nc'));
  expect(list.skipped).toMatchObject([{ line: 2102 }]);
});

test('channels are selected by name or by frequency in any unit', () => {
  const { channels } = read('118.1 Tower\n121.5 Guard\n243.0 guard');
  expect(selectChannels(channels, 'GUARD')).toHaveLength(2);
  for (const text of ['118.1', '118100', '118.1 MHz'])
    expect(selectChannels(channels, text)).toEqual([channels[0]]);
  expect(() => selectChannels(channels, 'Towr')).toThrow('did you mean "Tower"');
});

test.each([
  ['bytes', () => new Uint8Array(LIST_LIMITS.bytes + 1)],
  ['lines', () => '\n'.repeat(LIST_LIMITS.lines + 1)],
  ['characters in line 1', () => '1'.repeat(LIST_LIMITS.lineLength + 1)],
  ['columns', () => `MHz${',a'.repeat(LIST_LIMITS.columns)}\n145`],
  ['cells', () => `MHz,a\n${`145${','.repeat(50_000)}\n`.repeat(81)}`],
  [
    'channels',
    () =>
      `Hz,a\n${Array.from({ length: LIST_LIMITS.channels + 1 }, (_, at) => `${1e8 + at},`).join('\n')}`,
  ],
])('too many %s are refused', (what, make) => {
  expect(() => read(make())).toThrow(
    expect.objectContaining({ code: 'limit-exceeded', message: expect.stringContaining(what) }),
  );
});

test('any table of channels reads back, however it is written', () => {
  const channel = fc.record({
    frequency: fc.integer({ min: 24e6, max: 1766e6 }),
    name: fc.stringMatching(/^[A-Z][a-z ,;"=é]{0,8}x$/),
  });
  const style = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t'),
    mark: fc.constantFrom('.', ','),
    unit: fc.constantFrom(['Hz', 1], ['kHz', 1e3], ['MHz', 1e6]),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    title: fc.constantFrom('', 'Frequencies', '# Exported 2024-05-01'),
    reversed: fc.boolean(),
  });
  const channels = fc.uniqueArray(channel, {
    minLength: 1,
    selector: ({ frequency }) => frequency,
  });
  fc.assert(
    fc.property(channels, style, (listed, { delimiter, mark, unit, end, title, reversed }) => {
      const rows = [
        ['Name', `Frequency [${unit[0]}]`],
        ...listed.map(({ name, frequency }) => [
          name,
          String(frequency / unit[1]).replace('.', mark),
        ]),
      ];
      const lines = rows.map((row) =>
        (reversed ? row.toReversed() : row)
          .map((cell) => `"${cell.replaceAll('"', '""')}"`)
          .join(delimiter),
      );
      expect(read([title, ...lines].join(end)).channels).toEqual(
        listed.toSorted((a, b) => a.frequency - b.frequency),
      );
    }),
    { numRuns: 500 },
  );
});

test('anything gives channels or a clear error', () => {
  const pieces = [
    'Frequency',
    'MHz',
    'k',
    'Name',
    'Bandwidth',
    'Priority',
    'TG Number',
    '__proto__',
    '145',
    '433.92',
    '000',
    '1e999',
    '-',
    ...',;\t|"\n\n\n\r #.\0é',
  ];
  const soup = fc
    .array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' })
    .map((parts) => parts.join(''));
  const table = soup.map((text) => `Name,Frequency,Bandwidth\n${text}`);
  const damaged = fc
    .tuple(table, fc.uint8Array({ maxLength: 4 }), soup)
    .map((parts) => bytes(...parts, 'éééééééé'));
  fc.assert(
    fc.property(
      fc.oneof(soup, table, damaged, fc.uint8Array(), fc.string({ unit: 'binary' })),
      (content) => {
        let list;
        try {
          list = read(content);
        } catch (error) {
          if (error instanceof TuneplanError) return;
          throw error;
        }
        expect(list.channels.length).toBeGreaterThan(0);
        list.channels.forEach(({ frequency }, at) => {
          expect(Number.isSafeInteger(frequency)).toBe(true);
          expect(frequency).toBeGreaterThan(list.channels[at - 1]?.frequency ?? 0);
        });
        for (const { line } of [...list.skipped, ...list.repeats]) expect(line).toBeGreaterThan(0);
      },
    ),
    { numRuns: 3000 },
  );
});
