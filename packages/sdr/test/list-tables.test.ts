import { mergeChannels, readChannelList } from '@tuneplan/sdr';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const read = (text, options = {}) =>
  readChannelList(text, { ranges: [[24e6, 1766e6]], ...options });
const megahertzOf = (text, options?) =>
  read(text, options).channels.map(({ frequency }) => frequency / 1e6);
const tonesOf = (text) => read(text).channels.map(({ tone }) => tone);
const notesOf = (text, options?) => read(text, options).notes.join('\n');

describe('several tables', () => {
  test('each is read under its own header, whatever its order, unit and separator', () => {
    const table = fc.record({
      order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
      unit: fc.constantFrom(['MHz', 1e6], ['kHz', 1e3], undefined),
      channels: fc.array(fc.integer({ min: 14_400, max: 14_800 }), { minLength: 1, maxLength: 3 }),
      separator: fc.constantFrom(',', ';', '\t'),
      gap: fc.constantFrom('', '\n', '\n## More\n\n'),
      hasFrequencies: fc.boolean(),
    });
    fc.assert(
      fc.property(
        fc.array(table, { minLength: 2, maxLength: 4 }),
        fc.boolean(),
        (tables, isMarkdown) => {
          const expected = new Set();
          const texts = tables.map(
            ({ order, unit, channels, separator, gap, hasFrequencies }, at) => {
              const isList = hasFrequencies || at === 0;
              const title = isList ? `Frequency${unit ? ` (${unit[0]})` : ''}` : 'Offset';
              if (isList) for (const channel of channels) expected.add(channel * 1e4);
              const rows = [
                [title, 'Name', 'Tone'],
                ...channels.map((channel) => [
                  isList ? (channel * 1e4) / (unit?.[1] ?? 1e6) : 600,
                  'Hill',
                  103.5,
                ]),
              ].map((row) => order.map((column) => row[column]));
              const lines = rows.map((row) =>
                isMarkdown ? `| ${row.join(' | ')} |` : row.join(separator),
              );
              return gap + (isMarkdown ? lines.toSpliced(1, 0, '|---|:-:|---|') : lines).join('\n');
            },
          );
          const { channels } = read(texts.join('\n'));
          expect(new Set(channels.map(({ frequency }) => frequency))).toEqual(expected);
        },
      ),
      { numRuns: 300 },
    );
  });

  test('the rows of one without frequencies are told', () => {
    const { channels, skipped } = read('Name,MHz\nHill,145.6\n\nSite,Height\nRidge,433');
    expect(channels).toHaveLength(1);
    expect(skipped).toEqual([
      { line: 5, text: 'Ridge,433', reason: 'the header in line 4 names no frequency column' },
    ]);
  });

  test.each(['\nMarine,VHF band,', '\nClub net,ask Bob,FM', '# more\nSpare,unassigned,FM'])(
    'the channels below %j are kept',
    (between) => {
      const text = `Name,Frequency,Mode\nHill,145.6,FM\n${between}\nPort,156.800,FM\nShip,156.9,FM`;
      expect(megahertzOf(text)).toEqual([145.6, 156.8, 156.9]);
    },
  );

  test.each([
    'Repeater,Access',
    '\nRepeater,Access\n',
    '\nTones',
    '\nSites\nSite,Power',
    '\nName,PL Freq',
    '\nSite,Latitude\nPeak,48.137',
  ])('the numbers below %j are no channels', (between) => {
    const text = `Name,Frequency\nHill,145.6\n${between}\nHill,103.5\nRidge,123.0`;
    expect(megahertzOf(text)).toEqual([145.6]);
  });

  test.each(['| Name | 2m |', '| 70cm repeater | Access |'])(
    '%s heads one in Markdown',
    (header) => {
      const text = `| Name | MHz |\n|---|---|\n| Hill | 145.6 |\n\n${header}\n|---|---|\n| Hill | 103.5 |`;
      expect(megahertzOf(text)).toEqual([145.6]);
    },
  );

  test('a rule below each row begins none', () => {
    const rows = ['Name | MHz', 'Hill | 145.6', 'Spare | unknown', 'Ridge | 433.5'];
    expect(megahertzOf(rows.map((row) => `| ${row} |\n+---+---+`).join('\n'))).toEqual([
      145.6, 433.5,
    ]);
  });

  test('an empty one does not lend its header to the next', () => {
    expect(megahertzOf('Frequency,Name,Mode\n\nTone,Frequency\n103.5,145.6')).toEqual([145.6]);
  });

  test('a row that lacks its frequency begins none', () => {
    expect(megahertzOf('Name,MHz\nHill,145.6\n\nCalling frequency,tbd\nRidge,433.5')).toEqual([
      145.6, 433.5,
    ]);
  });
});

describe('tones', () => {
  test('count only where the tone mode waits for them', () => {
    const rows = ['Tone', 'None', 'T Sql', 'DCS', 'Rev CTCSS'].map(
      (mode, at) => `145.${at + 1},AM,${mode},103.5 Hz,023`,
    );
    const text = ['Receive Frequency,Operating Mode,Tone Mode,CTCSS,DCS', ...rows].join('\n');
    expect(tonesOf(text)).toEqual([undefined, undefined, '103.5', 'D023N', undefined]);
    expect(read(text).channels[0].mode).toBe('AM');
    expect(notesOf(text)).toContain(
      'tone of 3 rows whose "Tone Mode" does not wait for it: line 2, 3, 6',
    );
  });

  test.each([
    ['Frequency,Offset,Tone\n145.6,-0.6,88.5', undefined],
    ['Frequency,Offset,Uplink Tone,Downlink Tone\n145.6,-0.6,88.5,94.8', '94.8'],
    ['Frequency,TONE,Repeater Tone,TSQL Frequency\n145.6,TSQL,88.5Hz,94.8Hz', '94.8'],
    ['Frequency,TONE,Repeater Tone,TSQL Frequency\n145.6,TONE,88.5Hz,94.8Hz', undefined],
    ['Frequency,CTCSS/DCS Decode,Squelch Mode\n145.6,94.8,Carrier', undefined],
    ['Frequency,CTCSS/DCS Decode,Squelch Mode\n145.6,D131N,CTCSS/DCS', 'D131N'],
    ['Frequency,Tone\n145.6,131', undefined],
    ['Frequency,Repeater Input,Tone\n145.6,145.0,88.5', undefined],
    ['Freq Out,Freq In,CTCSS\n145.6,145.0,88.5', undefined],
    ['Frequency,Dup,Tone\n145.6,-,88.5', undefined],
    ['Frequency,Tone Type,Tone\n145.6,Off,88.5', undefined],
    ['Frequency,Tone Type,Tone\n145.6,PL,88.5', '88.5'],
    ['Frequency,Tone Mode,CTCSS\n145.6,None,88.5\n145.6,T Sql,88.5', undefined],
    ['Frequency,Tone\n145.6,100', '100.0'],
    ['Frequency,Tone\n145.6,88.5\n145.6,94.8', undefined],
  ])('%j waits for %s', (text, tone) => expect(tonesOf(text)).toEqual([tone]));

  test('lists that differ in a tone leave none', () => {
    const channels = ['88.5', '94.8', '88.5'].map((tone) => ({ frequency: 1e8, tone }));
    expect(mergeChannels(channels)).toEqual([{ frequency: 1e8 }]);
  });
});

describe('columns', () => {
  test('a name that overruns its column loses no channel', () => {
    const text =
      'Name    Frequency  Mode\nTower   118.500    AM\nGround  121.900    AM\nApproach east 124.700 AM';
    expect(read(text).channels[2]).toMatchObject({
      frequency: 124.7e6,
      name: 'Approach east',
      mode: 'AM',
    });
  });

  test("a dual-mode radio's types, widths and decoded tones are read", () => {
    const text = `Channel Name,Receive Frequency,Channel Type,Band Width,CTCSS/DCS Decode,CTCSS/DCS Encode
Oak,438.1,A-Analog,Wide,77.0,88.5
Ash,438.2,D-Digital,12.5K,77.0,Off`;
    expect(read(text).channels).toEqual([
      { frequency: 438.1e6, name: 'Oak', mode: 'FM', width: 25_000, tone: '77.0' },
      { frequency: 438.2e6, name: 'Ash', mode: 'DMR', width: 12_500 },
    ]);
  });

  test('notes name a channel if nothing else does, and every unused column is named', () => {
    const text = 'Freq (Hz),Notes,Ch BW (Hz),a,b,c,d,e,f\n118100000,Tower,8000,1,2,3,4,5,6';
    expect(read(text).channels).toEqual([{ frequency: 118.1e6, name: 'Tower', width: 8000 }]);
    expect(notesOf(text)).toBe('Columns that were not used: "a", "b", "c", "d", "e", "f".');
    expect(
      notesOf(text.replace(',a,', ',Name,'), { where: [{ column: 'b', value: '2' }] }),
    ).toContain('used: "Notes", "c",');
  });

  test('may be lined up with spaces', () => {
    const text = 'Tone   Name       Receive\n88.5   Oak Hill   145.675\n       Ash        439.125';
    expect(read(text).channels.map(({ frequency, name }) => [frequency, name])).toEqual([
      [145.675e6, 'Oak Hill'],
      [439.125e6, 'Ash'],
    ]);
    expect(megahertzOf(text.replaceAll(' ', '\u00a0'))).toEqual([145.675, 439.125]);
    expect(megahertzOf('No Kanal\n1 145.6', { column: 'Kanal' })).toEqual([145.6]);
    expect(() => read(text, { column: 'Output' })).toThrow('there are "Tone", "Name", "Receive"');
    expect(() => read('145.5\n146.5', { column: 'Output' })).toThrow('has no header');
  });
});

describe('cells', () => {
  test.each([
    ['436.285/1265.500', [436.285, 1265.5]],
    ['145.885*', [145.885]],
    ['**145.885**', [145.885]],
    ['145.600/88.5', []],
    ['145.600/103.50', []],
    ['145.600/0.600', []],
    ['144.000-146.000', []],
  ])('%s', (cell, megahertz) => {
    expect(megahertzOf(`Name,Frequency (MHz)\nA,30.5\nB,${cell}`)).toEqual([30.5, ...megahertz]);
  });

  test("a satellite's passband is one channel, and its beacon stands in for a missing downlink", () => {
    expect(read('name,downlink,beacon\nA,145.980-145.950,145.9\nB,,437.1').channels).toEqual([
      { frequency: 145.965e6, width: 30_000, name: 'A' },
      { frequency: 437.1e6, name: 'B' },
    ]);
  });

  test('a remark beyond the last column is passed over, unless the frequency may have moved', () => {
    const list = read('Channel,MHz\n1,451.1,control, first\n2,451.2\nOak,7,451.3');
    expect([list.channels.length, list.skipped.map(({ line }) => line)]).toEqual([2, [4]]);
  });
});

test("SatNOGS's transmitters are a table", () => {
  const text = JSON.stringify(
    [
      { description: 'Beacon', alive: true, downlink_low: 437.1e6, mode: 'GMSK', norad_cat_id: 1 },
      { description: 'Linear', downlink_low: 145.9e6, downlink_high: 145.94e6, norad_cat_id: 2 },
      { description: 'Dead', alive: false, downlink_low: 437.2e6, norad_cat_id: 2 },
      { description: 'Command', downlink_low: null, uplink_low: 435e6, norad_cat_id: 2 },
    ],
    undefined,
    1,
  );
  expect(read(text)).toMatchObject({
    channels: [
      { frequency: 145.92e6, width: 40_000 },
      { frequency: 437.1e6, name: 'Beacon', mode: 'GMSK' },
    ],
    skipped: [{ line: 15, reason: 'marked as inactive' }, { reason: 'the frequency is empty' }],
  });
  expect(megahertzOf(text, { where: [{ column: 'norad_cat_id', value: '1' }] })).toEqual([437.1]);
});

test("an NXDN playlist's channel map has its voice channels", () => {
  const text = `<playlist><channel name="A"><source_configuration frequency="460100000"/>
<decode_configuration type="decodeConfigNXDN" mode="M4800"><channelMap channel="1" downlink="461200000" uplink="466200000"/></decode_configuration></channel></playlist>`;
  expect(read(text).channels).toMatchObject([
    { frequency: 460.1e6 },
    { frequency: 461.2e6, width: 6250 },
  ]);
});

test.each(['<link rel="stylesheet" href="a.css">', '<!-- by Jo -->', '<p align="center">Club</p>'])(
  'Markdown may open with %s',
  (tag) =>
    expect(
      megahertzOf(`${tag}\n\n| Name | MHz |\n|--|--|\n| Oak | 145.5 |\n\nCall on 2 m.`),
    ).toEqual([145.5]),
);
