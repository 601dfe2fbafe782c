import fs from 'node:fs';
import path from 'node:path';
import type { ReceivedResponse } from '../body/response';
import { Mask } from '../prepare/mask';
import type { OutgoingRequest } from '../prepare/request';
import type { RequestResult } from '../run/events';
import type { Hop } from '../transport/exchange';
import {
  BODY_FILE,
  DETAILS_FILE,
  FORMAT_VERSION,
  SUMMARY_FILE,
  type EntryDetails,
  type EntrySummary,
  type StoredBody,
} from './entry';

export type SentResult = RequestResult & { readonly request: OutgoingRequest };

const REQUEST_BYTES_KEPT = 100_000;
const PRIVATE = { mode: 0o600 };

/** Fills an empty folder with the files of one entry. Every text goes through the mask on its way. */
export async function writeEntry(folder: string, result: SentResult, largestBody: number): Promise<void> {
  const { attempt, request, response, outcome, durationMs } = result;
  const mask = new Mask(attempt, { revealsSecrets: false });
  const body = response && (await storeBody(path.join(folder, BODY_FILE), response, result, largestBody));
  const details = Buffer.from(JSON.stringify(detailsOf(result, body, mask)));
  const { file, line, key, name, method, url } = attempt.source;
  const summary: EntrySummary = {
    version: FORMAT_VERSION,
    startedAt: attempt.startedAt,
    source: { file, line, key: mask.url(key), name: name && mask.text(name), method, url: mask.url(url) },
    environment: attempt.environment,
    method: request.method,
    url: mask.url(request.url),
    outcome,
    status: response?.status,
    durationMs,
    bytes: details.length + (body?.kind === 'kept' ? body.size : 0),
  };
  await fs.promises.writeFile(path.join(folder, DETAILS_FILE), details, PRIVATE);
  await fs.promises.writeFile(path.join(folder, SUMMARY_FILE), JSON.stringify(summary), PRIVATE);
}

async function storeBody(
  file: string,
  { body, saved }: ReceivedResponse,
  { attempt }: RequestResult,
  largest: number,
): Promise<StoredBody> {
  if (saved) {
    const stats = await fs.promises.stat(saved.path).catch(() => undefined);
    return { kind: 'download', saved, modifiedAt: stats?.mtimeMs ?? 0 };
  }
  if (body.size > largest) return { kind: 'too-large', size: body.size };
  const kept = { kind: 'kept', isWhole: body.state === 'whole' } as const;
  if (attempt.secrets.isEmpty) {
    await fs.promises.writeFile(file, body.chunks(), PRIVATE);
    return { ...kept, size: body.size, isMasked: false };
  }
  let size = 0;
  let isMasked = false;
  async function* compared(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      isMasked ||= !chunk.equals(await body.read(size, size + chunk.length));
      size += chunk.length;
      yield chunk;
    }
  }
  await fs.promises.writeFile(
    file,
    compared(new Mask(attempt, { revealsSecrets: false }).chunks(body.chunks())),
    PRIVATE,
  );
  return { ...kept, size, isMasked };
}

function detailsOf(
  { attempt, request, response, error, checks, logs, notes }: SentResult,
  body: StoredBody | undefined,
  mask: Mask,
): EntryDetails {
  const optional = (text: string | undefined): string | undefined => text && mask.text(text);
  const { parts, isCut } = requestParts(request, mask);
  return {
    text: mask.text(attempt.source.text),
    request: {
      headers: mask.headers(request.headers),
      version: request.version,
      bodyLength: request.body?.length ?? 0,
      bodyParts: parts,
    },
    response: response &&
      body && {
        url: mask.url(response.url),
        status: response.status,
        statusText: mask.text(response.statusText),
        httpVersion: response.httpVersion,
        headers: mask.headers(response.headers),
        contentType: optional(response.contentType),
        hops: response.hops.map((hop) => maskedHop(hop, mask)),
        trailers: mask.headers(response.trailers),
        transferredBytes: response.transferredBytes,
        body,
      },
    error: error && { kind: error.kind, message: mask.text(error.message), location: error.location },
    checks: checks.map((check) => ({
      ...check,
      name: mask.text(check.name),
      message: optional(check.message),
      expected: optional(check.expected),
      actual: optional(check.actual),
    })),
    logs: logs.map(({ level, text }) => ({ level, text: mask.text(text) })),
    notes: [
      ...notes.map((note) => mask.text(note)),
      ...(isCut ? ['The history keeps only the start of this request’s body.'] : []),
    ],
  };
}

function maskedHop(hop: Hop, mask: Mask): Hop {
  return {
    ...hop,
    statusText: mask.text(hop.statusText),
    headers: mask.headers(hop.headers),
    sent: { ...hop.sent, url: mask.url(hop.sent.url), headers: mask.headers(hop.sent.headers) },
    interim: hop.interim.map(({ status, statusText, headers }) => ({
      status,
      statusText: mask.text(statusText),
      headers: mask.headers(headers),
    })),
    remoteAddress: hop.remoteAddress && mask.text(hop.remoteAddress),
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
