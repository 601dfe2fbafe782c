import { isUtf8 } from 'node:buffer';
import type { ReceivedResponse } from '../../body/response';
import type { CheckResult } from '../../checks/results';
import type { ReqlineError, SourceLocation, Warning } from '../../errors';
import type { OutgoingRequest } from '../../prepare/request';
import type { RequestResult } from '../../run/events';
import type { Hop } from '../../transport/exchange';
import { warningText } from '../../warning-text';
import { displayPath } from '../request-files';
import { printableJson } from '../../printable';
import { excerptOf, maskedText, requestBodyText } from './excerpt';
import { adviceFor, clipped } from './failures';
import { Mask } from '../../prepare/mask';
import type { ReportContext, Reporter, RunEnd } from './reporter';

/** Members may be added within a version; none is removed or changes its meaning. */
const FORMAT_VERSION = 1;
const LARGEST_BODY = 1_000_000;

/** `--json`: one document, written a result at a time, so that memory does not grow with the run. */
export class JsonReport implements Reporter {
  private isStarted = false;

  constructor(private readonly context: ReportContext) {}

  async report(result: RequestResult): Promise<void> {
    const entry = await resultEntry(result, new Mask(result.attempt, this.context.flags.output));
    await this.context.terminal.out.write(`${this.opening() || ','}\n${printableJson(entry)}`);
  }

  end({ summary, durationMs, wasInterrupted }: RunEnd): Promise<void> {
    const total = Object.values(summary).reduce((sum, count) => sum + count);
    const closing = printableJson({ total, ...summary, durationMs, interrupted: wasInterrupted });
    return this.context.terminal.out.write(`${this.opening()}\n],"summary":${closing}}\n`);
  }

  private opening(): string {
    if (this.isStarted) return '';
    this.isStarted = true;
    return `{"version":${FORMAT_VERSION},"results":[`;
  }
}

async function resultEntry(result: RequestResult, mask: Mask): Promise<object> {
  const { attempt, outcome, request, response, error, skipReason, warnings = [] } = result;
  return {
    ...locationEntry(attempt.source),
    name: optionalText(attempt.source.name, mask),
    iteration: attempt.iteration ?? null,
    prerequisite: attempt.isPrerequisite,
    outcome,
    startedAt: new Date(attempt.startedAt).toISOString(),
    durationMs: rounded(result.durationMs),
    request: request ? requestEntry(request, response?.hops[0], mask) : null,
    response: response ? await responseEntry(response, mask) : null,
    error: error ? errorEntry(error, attempt.source, mask) : null,
    skipReason: optionalText(skipReason, mask),
    checks: result.checks.map((check) => checkEntry(check, mask)),
    logs: result.logs.map(({ level, text }) => ({ level, text: mask.text(text) })),
    // Readers that know only `notes` find the warnings there.
    notes: [...warnings.map(warningText), ...result.notes].map((note) => mask.text(note)),
    ...(warnings.length > 0 && { warnings: warnings.map((each) => warningEntry(each, attempt.source, mask)) }),
  };
}

function requestEntry(request: OutgoingRequest, firstHop: Hop | undefined, mask: Mask): object {
  const { method, url, headers } = firstHop?.sent ?? request;
  const { body } = request;
  return {
    method: mask.text(method),
    url: mask.url(url),
    headers: mask.headers(headers),
    size: body?.length ?? 0,
    body: body ? requestBodyText(body, LARGEST_BODY, mask) : null,
  };
}

async function responseEntry(response: ReceivedResponse, mask: Mask): Promise<object> {
  const { status, statusText, httpVersion, url, headers, trailers, hops, body, saved } = response;
  return {
    status,
    statusText: mask.text(statusText),
    httpVersion,
    url: mask.url(url),
    headers: mask.headers(headers),
    trailers: mask.headers(trailers),
    size: saved?.size ?? body.size,
    ...(saved ? { body: null, bodyEncoding: null, bodyTruncated: false } : await bodyEntry(response, mask)),
    saved: saved ? { path: mask.text(displayPath(saved.path)), size: saved.size, sha256: saved.sha256 } : null,
    hops: hops.map((hop) => hopEntry(hop, mask)),
  };
}

/** The body is a string even if it is JSON, so that no reader rounds its numbers. */
async function bodyEntry(response: ReceivedResponse, mask: Mask): Promise<object> {
  const excerpt = await excerptOf(response, LARGEST_BODY);
  const { bytes, isCut } = excerpt;
  const text = maskedText(excerpt, mask);
  const losesBytes = text === undefined || (text.includes('\ufffd') && !isUtf8(bytes));
  return losesBytes
    ? { body: mask.bytes(bytes, isCut).toString('base64'), bodyEncoding: 'base64', bodyTruncated: isCut }
    : { body: text, bodyEncoding: 'text', bodyTruncated: isCut };
}

function hopEntry({ sent, status, timings }: Hop, mask: Mask): object {
  const phases = (Object.entries(timings) as [string, number | undefined][]).flatMap(([phase, time]) =>
    time === undefined ? [] : [[phase, rounded(time)] as const],
  );
  return { method: mask.text(sent.method), url: mask.url(sent.url), status, timings: Object.fromEntries(phases) };
}

function errorEntry(error: ReqlineError, request: SourceLocation, mask: Mask): object {
  const { kind, message, location = request } = error;
  return { kind, message: mask.text(message), ...locationEntry(location), advice: adviceFor(error) };
}

function warningEntry({ message, location }: Warning, request: SourceLocation, mask: Mask): object {
  return { message: mask.text(message), ...locationEntry(location ?? request) };
}

function checkEntry({ name, passed, location, message, expected, actual }: CheckResult, mask: Mask): object {
  return {
    name: mask.text(name),
    passed,
    ...locationEntry(location),
    message: optionalText(message, mask),
    expected: optionalText(expected, mask),
    actual: optionalText(actual, mask),
  };
}

function locationEntry({ file, line }: SourceLocation): object {
  return { file: displayPath(file), line };
}

function optionalText(text: string | undefined, mask: Mask): string | null {
  return text === undefined ? null : clipped(mask.text(text), LARGEST_BODY);
}

function rounded(milliseconds: number): number {
  return Math.round(milliseconds * 10) / 10;
}
