import { counted, quote } from '@tuneplan/documents';
import type { Receiver } from '@tuneplan/model';
import type { Server } from '@tuneplan/sdr/rtl-tcp';
import { UsageError } from '../../failure.js';
import { splitAssignment } from '../cover/values.js';

export interface ServerFlags {
  server?: string[];
  gainStage?: string[];
  biasTee?: string[];
  directSampling?: string[];
}

const SOAPY = { scheme: /^soapy:\/\/([^/]*)(?:\/(.*))?$/i, port: 55_132 };

function parseAddress(text: string, usualPort?: number): Server | undefined {
  const [, bracketed, plain, port = usualPort] =
    /^(?:\[([\da-f:.]+)\]|([^\s:/[\]]+))(?::(\d{1,5}))?$/i.exec(text) ?? [];
  const host = bracketed ?? plain;
  return host && Number(port) >= 1 && Number(port) <= 65_535
    ? { host, port: Number(port) }
    : undefined;
}

function parseServer(text: string): Server {
  const [, soapyAddress, device = ''] = SOAPY.scheme.exec(text) ?? [];
  if (soapyAddress === undefined) {
    const server = parseAddress(text);
    if (server) return server;
    throw new UsageError(
      `--server: expected HOST:PORT, such as attic.local:1234, got ${quote(text)}`,
    );
  }
  const address = parseAddress(soapyAddress, SOAPY.port);
  const pairs =
    device === ''
      ? []
      : device.split(',').map((pair) => /^\s*([^=\s][^=]*?)\s*=\s*(.*?)\s*$/.exec(pair)?.slice(1));
  if (address && pairs.every((pair) => pair !== undefined))
    return { ...address, soapy: Object.fromEntries(pairs) };
  throw new UsageError(
    `--server: expected soapy://HOST:PORT/KEY=VALUE,..., such as soapy://attic.local/driver=airspy, got ${quote(text)}`,
  );
}

/** The places of the receivers that a flag names. */
function receiversNamed(flag: string, name: string, count: number): number[] {
  if (name === 'all') return Array.from({ length: count }, (_, at) => at);
  if (/^\d+$/.test(name) && Number(name) < count) return [Number(name)];
  const numbers = count > 1 ? `0 to ${count - 1}` : '0';
  throw new UsageError(`${flag}: expected the receiver ${numbers}, or all, got ${quote(name)}`);
}

function withSettings(addresses: readonly Server[], flags: ServerFlags): Server[] {
  const servers = [...addresses];
  const set = (flag: string, name: string, settings: Partial<Server>): void => {
    for (const at of receiversNamed(flag, name, servers.length))
      servers[at] = { ...servers[at], ...settings };
  };
  for (const name of flags.biasTee ?? []) set('--bias-tee', name, { biasTee: true });
  for (const [name = 'all', text] of (flags.directSampling ?? []).map(splitAssignment)) {
    const directSampling = text.toLowerCase();
    if (directSampling !== 'i' && directSampling !== 'q')
      throw new UsageError(`--direct-sampling: expected i or q, got ${quote(text)}`);
    set('--direct-sampling', name, { directSampling });
  }
  for (const text of flags.gainStage ?? []) {
    const [, name = 'all', stage, decibels] =
      /^(?:(\w+):)?([^=]+)=\s*(-?\d+(?:\.\d+)?)\s*(?:dB)?$/i.exec(text) ?? [];
    if (stage === undefined)
      throw new UsageError(`--gain-stage: expected NAME=DB, such as LNA=8, got ${quote(text)}`);
    const staged = receiversNamed('--gain-stage', name, servers.length).filter(
      (at) => servers[at].soapy,
    );
    if (staged.length === 0)
      throw new UsageError('--gain-stage: only a soapy:// server has gain stages');
    for (const at of staged)
      servers[at] = {
        ...servers[at],
        gainStages: { ...servers[at].gainStages, [stage]: Number(decibels) },
      };
  }
  return servers;
}

export function serversFor(receivers: readonly Receiver[], flags: ServerFlags): Server[] {
  const { server: servers = [] } = flags;
  const addresses = servers.map(parseServer);
  if (servers.length !== receivers.length) {
    const order = receivers
      .slice(0, 16)
      .map(({ node, type }, at) => `  receiver ${at}: type ${quote(type)} on node ${node}`);
    const heading = `the scenario has ${counted(receivers.length, 'receiver')}, so expected as many --server HOST:PORT, got ${servers.length}`;
    throw new UsageError([heading, ...order].join('\n'));
  }
  const twice = servers.find((server, at) => servers.indexOf(server) < at);
  if (twice)
    throw new UsageError(
      `--server: ${quote(twice)} is named twice, and each receiver needs a radio of its own`,
    );
  return withSettings(addresses, flags);
}
