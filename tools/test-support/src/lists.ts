// Writes channels in each format that is read, with a decoy wherever the format has another number.
import { strToU8, zipSync } from 'fflate';

export interface ListedChannel {
  readonly frequency: number;
  /** Letters, digits, points and spaces, which no format escapes. */
  readonly name: string;
}

/** Gives a number that could pass for a frequency in megahertz, and is no channel's. */
type Decoy = () => number;
type Writer = (channels: readonly ListedChannel[], decoy: Decoy) => string | Uint8Array;

const mhz = ({ frequency }: ListedChannel): string => (frequency / 1e6).toFixed(6);
const hz = (decoy: Decoy): number => Math.round(decoy() * 1e6);
const id = (decoy: Decoy): number => Math.round(decoy());

function groupsOf(channels: readonly ListedChannel[], size: number): ListedChannel[][] {
  return Array.from({ length: Math.ceil(channels.length / size) }, (_, at) =>
    channels.slice(at * size, (at + 1) * size),
  );
}

function lines(head: string, body: readonly string[], foot = ''): string {
  return [head, ...body, foot].join('\n');
}

/** A date or a time is in days, as a workbook stores it. */
type SheetCell = string | number | { date: number } | { time: number };

/** An .xlsx file. A sheet is its rows, or the XML inside its `sheetData`. */
export function workbook(
  sheets: Record<string, SheetCell[][] | string>,
  merged: Record<string, string[]> = {},
): Uint8Array {
  const cell = (value: SheetCell, column: number, row: number): string => {
    const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (typeof value === 'string') return `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>`;
    if (typeof value === 'number') return `<c ${place}><v>${value}</v></c>`;
    const [style, days] = 'date' in value ? [1, value.date] : [2, value.time];
    return `<c ${place} s="${style}"><v>${days}</v></c>`;
  };
  const rowOf = (cells: SheetCell[], row: number): string =>
    `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`;
  const mergesOf = (name: string): string =>
    `<mergeCells>${(merged[name] ?? []).map((cells) => `<mergeCell ref="${cells}"/>`).join('')}</mergeCells>`;
  const schema = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const names = Object.keys(sheets);
  const listed = names.map(
    (name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`,
  );
  const links = names.map(
    (_, at) =>
      `<Relationship Id="s${at}" Type="${schema}/worksheet" Target="worksheets/${at}.xml"/>`,
  );
  const parts = [
    [
      'xl/workbook.xml',
      `<workbook xmlns:r="${schema}"><sheets>${listed.join('')}</sheets></workbook>`,
    ],
    [
      'xl/_rels/workbook.xml.rels',
      `<Relationships>${links.join('')}<Relationship Id="f" Type="${schema}/styles" Target="styles.xml"/></Relationships>`,
    ],
    // The formats that are built in for a number, a date and a time.
    [
      'xl/styles.xml',
      `<styleSheet><cellXfs>${[0, 14, 20].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    ],
    ...Object.values(sheets).map((rows, at) => [
      `xl/worksheets/${at}.xml`,
      `<worksheet><sheetData>${typeof rows === 'string' ? rows : rows.map(rowOf).join('')}</sheetData>${mergesOf(names[at])}</worksheet>`,
    ]),
  ];
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(xml)])), {
    level: 1,
  });
}

/** By the name that `ChannelList.format` gives, and `xlsx`. */
export const LIST_WRITERS: Record<string, Writer> = {
  plain: (channels, decoy) =>
    lines(
      `# Gain ${decoy()}`,
      channels.map((channel) => `${mhz(channel)} ${channel.name} # was ${decoy()}`),
    ),
  csv: (channels, decoy) =>
    lines(
      'Id,Name,Start Frequency,Frequency,Gain',
      channels.map((channel) => [id(decoy), channel.name, decoy(), mhz(channel), decoy()].join()),
    ),
  xlsx: (channels, decoy) =>
    workbook({
      Settings: [['Gain', decoy()]],
      Channels: [
        ['Id', 'Name', 'Frequency (MHz)', 'Tx Frequency'],
        ...channels.map(({ name, frequency }) => [id(decoy), name, frequency / 1e6, decoy()]),
      ],
    }),
  chirp: (channels, decoy) =>
    lines(
      'Location,Name,Frequency,Duplex,Offset,Tone,rToneFreq,Mode,TStep',
      channels.map((channel) =>
        [
          id(decoy),
          channel.name,
          mhz(channel),
          'split',
          decoy(),
          '',
          decoy(),
          'NFM',
          decoy(),
        ].join(),
      ),
    ),
  gqrx: (channels, decoy) =>
    lines(
      `# Tag name ; color\n${hz(decoy)} ; #c0c0c0\n\n# Frequency ; Name ; Modulation ; Bandwidth; Tags`,
      channels.map(({ frequency, name }) => `${frequency}; ${name}; AM; 10000; ${hz(decoy)}`),
    ),
  ourairports: (channels, decoy) =>
    lines(
      '"id","airport_ref","airport_ident","type","description","frequency_mhz"',
      channels.map(
        (channel) => `${id(decoy)},${id(decoy)},"XAAA","TWR","${channel.name}",${mhz(channel)}`,
      ),
    ),
  'trunk-recorder': (channels, decoy) =>
    lines(
      'TG Number,Frequency,Tone,Alpha Tag',
      channels.map(({ frequency, name }) => [id(decoy), frequency, decoy(), name].join()),
    ),
  'radioreference-sites': (channels, decoy) =>
    lines(
      'RFSS,Site Dec,Site Hex,Site NAC,Description,County Name,Lat,Lon,Range,Frequencies',
      groupsOf(channels, 5).map(
        (site) =>
          `1,${id(decoy)},${id(decoy)},${id(decoy)},"${site[0].name}",Lake,45.5,${decoy()},${id(decoy)},${site.map(mhz).join()}c`,
      ),
    ),
  op25: (channels, decoy) =>
    lines(
      'Sysname\tControl Channel List\tOffset\tNAC\tModulation\tWhitelist\tCenter Frequency',
      groupsOf(channels, 3).map((system) =>
        [
          system[0].name,
          system.map(mhz).join(),
          hz(decoy),
          id(decoy),
          'cqpsk',
          id(decoy),
          decoy(),
        ].join('\t'),
      ),
    ),
  eibi: (channels, decoy) =>
    lines(
      'kHz:75;Time(UTC):93;Days:59;ITU:49;Station:201;Lng:49;Target:62;Remarks:135;P:35;Start:60;Stop:60;',
      channels.map(
        ({ frequency, name }) =>
          `${frequency / 1e3};0600-0700;${id(decoy)};XX;${name};E;Eu;${decoy()};1;2903;2510`,
      ),
    ),
  'sdr++': (channels, decoy) => {
    const entries = channels.map(({ frequency, name }, at) => [
      `${name} ${at}`,
      { bandwidth: 12_500, frequency, mode: 0 },
    ]);
    const lists = {
      [hz(decoy)]: { bookmarks: Object.fromEntries(entries), showOnWaterfall: true },
    };
    return JSON.stringify({ bookmarkDisplayMode: id(decoy), lists }, null, 4);
  },
  openwebrx: (channels, decoy) =>
    JSON.stringify(
      channels.map((channel) => ({ ...channel, modulation: 'nfm', description: `${hz(decoy)}` })),
    ),
  'sdr#': (channels, decoy) =>
    lines(
      '<?xml version="1.0"?>\n<ArrayOfMemoryEntry>',
      channels.map(
        ({ frequency, name }) =>
          `<MemoryEntry><Name>${name}</Name><GroupName>${hz(decoy)}</GroupName><CenterFrequency>${hz(decoy)}</CenterFrequency><Frequency>${frequency}</Frequency><DetectorType>NFM</DetectorType><Shift>${hz(decoy)}</Shift><FilterBandwidth>12500</FilterBandwidth></MemoryEntry>`,
      ),
      '</ArrayOfMemoryEntry>',
    ),
  sdrtrunk: (channels, decoy) =>
    lines(
      `<playlist version="4">\n<channel_map name="Map"><range first="1" last="9" base="${hz(decoy)}" size="12500"/></channel_map>`,
      channels.map(
        ({ frequency, name }) =>
          `<alias name="${decoy()}"><id type="talkgroup" value="${hz(decoy)}"/></alias><channel name="${name}" order="${id(decoy)}"><source_configuration type="sourceConfigTuner" frequency="${frequency}"/><decode_configuration type="decodeConfigDMR"><timeslot lsn="1" downlink="0" uplink="${hz(decoy)}"/></decode_configuration></channel>`,
      ),
      '</playlist>',
    ),
  'airband-config': (channels, decoy) => {
    const channelOf = (channel: ListedChannel): string =>
      `{ freq = ${mhz(channel)}; label = "${channel.name}"; notch = ${decoy()}; /* freq = ${decoy()}; */ outputs = ({ type = "icecast"; port = ${id(decoy)}; }); }`;
    const devices = groupsOf(channels, 50).map(
      (own) =>
        `{ gain = ${decoy()}; correction = ${id(decoy)}; centerfreq = ${decoy()};\n channels = (\n${own.map(channelOf).join(',\n')}); }`,
    );
    return `fft_size = ${id(decoy)};\n# freq = ${decoy()};\ndevices: (\n${devices.join(',\n')});\n`;
  },
  'trunk-recorder-config': (channels, decoy) => {
    const sources = [{ center: hz(decoy), rate: hz(decoy), error: id(decoy), gain: decoy() }];
    const systems = groupsOf(channels, 5).map((own, at) => ({
      shortName: own[0].name,
      type: at % 2 ? 'conventional' : 'smartnet',
      [at % 2 ? 'channels' : 'control_channels']: own.map(({ frequency }) => frequency),
      bandplanBase: hz(decoy),
      bandplanHigh: hz(decoy),
    }));
    return JSON.stringify({ ver: 2, sources, systems }, null, 2);
  },
  'rtl_433-config': (channels, decoy) =>
    lines(
      `gain ${decoy()}\nsample_rate ${id(decoy)}k\ndecoder {\n  name=Bell,\n  frequency ${decoy()}M,\n}`,
      channels.map(
        (channel) => `frequency ${mhz(channel)}M # ${decoy()}M\nhop_interval ${id(decoy)}`,
      ),
    ),
};
