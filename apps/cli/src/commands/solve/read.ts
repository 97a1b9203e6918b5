import { parseInstance, parseOrLibrary, type Instance } from '@tuneplan/micntp';
import { decodeText } from '@tuneplan/model/documents';
import { UsageError } from '../../failure.js';
import type { InstanceFormat } from './options.js';

export function readInstance(bytes: Uint8Array, format: InstanceFormat): Instance {
  const text = decodeText(bytes);
  if (format !== 'json') return parseOrLibrary(text, format);
  if (/^\s*\d+\s+\d+\s/.test(text)) {
    throw new UsageError('expected JSON; for an OR-Library file add --from scp or --from rail');
  }
  return parseInstance(text);
}
