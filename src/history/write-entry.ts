import type { ReceivedResponse } from '../body/response';
import type { Mask } from '../prepare/mask';
import type { OutgoingRequest } from '../prepare/request';
import type { RequestResult } from '../run/events';
import { FORMAT_VERSION, type EntryDetails, type EntrySummary, type StoredBody } from './entry';
import { writeDescription, writeMaskedBody } from './entry-files';
import { EntryMask } from './entry-mask';

export type SentResult = RequestResult & { readonly request: OutgoingRequest; readonly sentAt?: number };

const REQUEST_BYTES_KEPT = 100_000;

/** Fills an empty folder with the files of one entry. Every text goes through the mask on its way. */
export async function writeEntry(folder: string, result: SentResult, largestBody: number): Promise<void> {
  const { attempt, request, response, outcome, durationMs } = result;
  const { file, startedIn, line, key, hasNamesakes, name, method, url, text } = attempt.source;
  // Nothing tells which of the values are credentials.
  const overridden = Object.keys(attempt.source.overrides ?? {}).map((variable) => [variable, null] as const);
  const overrides = overridden.length > 0 ? Object.fromEntries(overridden) : undefined;
  const entryMask = new EntryMask(text, request.headers, attempt.secrets);
  const body = response && (await storeBody(folder, response, entryMask.mask, largestBody));
  const summary: EntrySummary = {
    version: FORMAT_VERSION,
    startedAt: attempt.startedAt,
    sentAt: result.sentAt,
    source: { file, startedIn, line, key, hasNamesakes, name, method, url, overrides },
    environment: attempt.environment,
    method: request.method,
    url: request.url,
    outcome,
    status: response?.status,
    durationMs,
    bytes: 0,
  };
  await writeDescription(
    folder,
    entryMask.summary(summary),
    entryMask.details(detailsOf(result, body, entryMask.mask)),
  );
}

async function storeBody(
  folder: string,
  { body, saved, savedMtimeMs = 0 }: ReceivedResponse,
  mask: Mask,
  largest: number,
): Promise<StoredBody> {
  if (saved) return { kind: 'download', saved, modifiedAt: savedMtimeMs };
  if (body.size > largest) return { kind: 'too-large', size: body.size };
  return { kind: 'kept', isWhole: body.state === 'whole', ...(await writeMaskedBody(folder, body, mask)) };
}

/** Only the request's body is masked here, since that must be done where it is cut. */
function detailsOf(
  { attempt, request, response, error, checks, logs, notes, warnings }: SentResult,
  body: StoredBody | undefined,
  mask: Mask,
): EntryDetails {
  const { parts, isCut } = requestParts(request, mask);
  return {
    text: attempt.source.text,
    request: {
      headers: request.headers,
      version: request.version,
      bodyLength: request.body?.length ?? 0,
      bodyParts: parts,
    },
    response: response &&
      body && {
        url: response.url,
        status: response.status,
        statusText: response.statusText,
        httpVersion: response.httpVersion,
        headers: response.headers,
        contentType: response.contentType,
        hops: response.hops,
        trailers: response.trailers,
        transferredBytes: response.transferredBytes,
        body,
      },
    error: error && { kind: error.kind, message: error.message, location: error.location },
    checks,
    logs,
    notes: isCut ? [...notes, 'The history keeps only the start of this request’s body.'] : notes,
    warnings,
  };
}

function requestParts(
  { body }: OutgoingRequest,
  mask: Mask,
): { parts: EntryDetails['request']['bodyParts']; isCut: boolean } {
  const parts: EntryDetails['request']['bodyParts'][number][] = [];
  let room = REQUEST_BYTES_KEPT;
  for (const part of body?.parts ?? []) {
    if ('file' in part) {
      parts.push({ file: mask.text(part.file), size: part.size });
      continue;
    }
    const isCut = part.bytes.length > room;
    parts.push({ base64: mask.bytes(part.bytes.subarray(0, room), isCut).toString('base64') });
    if (isCut) return { parts, isCut };
    room -= part.bytes.length;
  }
  return { parts, isCut: false };
}
