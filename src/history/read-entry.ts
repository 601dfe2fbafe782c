import fs from 'node:fs';
import path from 'node:path';
import type { ReceivedBody, ReceivedResponse } from '../body/response';
import { savedBody } from '../body/saved-body';
import { MEMORY_LIMIT, Spool } from '../body/spool';
import { InputError, ReqlineError, type FailureKind } from '../errors';
import { Secrets } from '../prepare/secrets';
import type { RequestResult } from '../run/events';
import { formatBytes } from '../units';
import { attemptIdOf, BODY_FILE, type EntryDetails, type HistoryEntry, type StoredBody } from './entry';
import { readDetails } from './entry-files';

export class HistoryError extends InputError {
  override readonly name = 'HistoryError';
}

class RecordedError extends ReqlineError {
  override readonly name = 'RecordedError';

  constructor(
    readonly kind: FailureKind,
    message: string,
    location: ReqlineError['location'],
  ) {
    super(message, { location, remedies: [{ kind: 'sendAgain' }] });
  }
}

export interface OpenedEntry {
  readonly result: RequestResult;
  /** Why the body is not the bytes that arrived; it is among the result's notes too. */
  readonly caveat?: { readonly hasBody: boolean; readonly text: string };
}

/** An entry as the result that it was made from. */
export async function readEntry(folder: string, entry: HistoryEntry): Promise<OpenedEntry> {
  try {
    const details = await readDetails(folder);
    const stored = details.response?.body;
    const { body, caveat } = stored ? await openBody(path.join(folder, BODY_FILE), stored) : {};
    return { result: resultOf(entry, details, body, caveat), caveat };
  } catch (cause) {
    throw new HistoryError('This entry is no longer in the history, or its files are damaged.', { cause });
  }
}

/** Throws where there is no body to save or compare. */
export function responseWithBody({ result, caveat }: OpenedEntry): ReceivedResponse {
  if (caveat?.hasBody === false) throw new HistoryError(caveat.text);
  if (!result.response) throw new HistoryError('That request got no response.');
  return result.response;
}

async function openBody(
  file: string,
  stored: StoredBody,
): Promise<{ body: ReceivedBody; caveat?: OpenedEntry['caveat'] }> {
  const without = (text: string): { body: ReceivedBody; caveat: OpenedEntry['caveat'] } => ({
    body: Spool.ofBytes(Buffer.alloc(0), 'partial'),
    caveat: { hasBody: false, text },
  });
  if (stored.kind === 'too-large')
    return without(`The body had ${formatBytes(stored.size)}, too much for the history to keep.`);
  const stats = await fs.promises.stat(stored.kind === 'download' ? stored.saved.path : file).catch(() => undefined);
  if (stored.kind === 'download') {
    const { path: savedAs, size } = stored.saved;
    const isSame = stats?.size === size && stats.mtimeMs === stored.modifiedAt;
    return isSame
      ? { body: savedBody(savedAs, stats) }
      : without(`The body was saved as ${savedAs}, which has since been changed or removed.`);
  }
  if (stats?.size !== stored.size) return without('The file that held the body is damaged.');
  const state = stored.isWhole ? 'whole' : 'partial';
  // In memory, a body stays readable when its entry is dropped while it is on screen.
  const body =
    stored.size <= MEMORY_LIMIT
      ? Spool.ofBytes(await fs.promises.readFile(file), state)
      : Object.assign(Spool.ofFile(file, stored.size), { state });
  const text = 'Secrets in this body are masked, so it is not the exact bytes that arrived.';
  return { body, caveat: stored.isMasked ? { hasBody: true, text } : undefined };
}

function resultOf(
  entry: HistoryEntry,
  details: EntryDetails,
  body: ReceivedBody | undefined,
  caveat: OpenedEntry['caveat'],
): RequestResult {
  const { source, environment, startedAt, method, url, outcome, durationMs } = entry;
  const { text, request, response, error, checks, logs, notes, warnings } = details;
  const parts = request.bodyParts.map((part) =>
    'base64' in part ? { bytes: Buffer.from(part.base64, 'base64') } : part,
  );
  const saved = response?.body.kind === 'download' && !caveat ? response.body.saved : undefined;
  return {
    // Live attempts count up from 1.
    attempt: {
      id: -attemptIdOf(entry),
      runId: 0,
      source: { ...source, text },
      environment,
      isPrerequisite: false,
      mayLog: false,
      startedAt,
      secrets: new Secrets(),
    },
    outcome,
    request: {
      method,
      url,
      headers: request.headers,
      version: request.version,
      body: parts.length > 0 ? { parts, length: request.bodyLength } : undefined,
    },
    response: response && body && { ...response, contentType: response.contentType, body, saved },
    error: error && new RecordedError(error.kind, error.message, error.location),
    checks,
    logs,
    notes: caveat ? [caveat.text, ...notes] : notes,
    warnings,
    durationMs,
  };
}
