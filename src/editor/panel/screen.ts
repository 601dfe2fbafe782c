import { createHash } from 'node:crypto';
import type { ReceivedResponse } from '../../body/response';
import { streamKindOf } from '../../body/stream-kind';
import type { Remedy } from '../../errors';
import type { Ending, ResponseSummary, Screen } from '../../panel/messages';
import type { RequestResult, RequestSource } from '../../run/events';
import { shorten } from '../../shorten';
import type { ExchangeState } from './exchange-state';

type Mask = (text: string) => string;

const LONGEST_TEXT = 20_000;
const MOST_ENTRIES = 2000;
const MOST_WARNINGS = 50;

const REMEDY_LABELS: Record<Remedy['kind'], string> = {
  trustCertificate: 'Trust this certificate',
  selectEnvironment: 'Select environment',
  trustWorkspace: 'Manage Workspace Trust',
  openSetting: 'Open setting',
  sendAgain: 'Send again',
};

const VERDICTS = {
  passed: 'done',
  failed: 'done',
  errored: 'failed',
  skipped: 'skipped',
  cancelled: 'cancelled',
} as const;

export function remedyLabel(remedy: Remedy): string {
  return REMEDY_LABELS[remedy.kind];
}

/** What the webview is told of an exchange. */
export function screenOf(state: ExchangeState, id: number): Screen {
  const { attempt, request, response, result, progress, warnings } = state;
  const { source, secrets } = attempt;
  // Masked first, so that a cut cannot leave half of a secret.
  const mask: Mask = (text) => shorten(secrets.mask(text), LONGEST_TEXT);
  return {
    id,
    request: identityOf(source),
    method: request?.method ?? source.method,
    url: mask(request?.url ?? source.url),
    environment: attempt.environment,
    location: { file: source.file, line: source.line },
    elapsedMs: Date.now() - attempt.startedAt,
    isPrepared: request !== undefined,
    progress,
    warnings: warnings.slice(0, MOST_WARNINGS).map(({ message, location }) => ({ message: mask(message), location })),
    response: response && summaryOf(response, mask),
    ending: result && endingOf(state, result, mask),
  };
}

/** A hash, since a key may hold a URL with a secret in it. */
function identityOf({ file, key, requestId }: RequestSource): string {
  return createHash('sha256')
    .update(`${file}\n${requestId ?? key}`)
    .digest('base64');
}

function summaryOf(response: ReceivedResponse, mask: Mask): ResponseSummary {
  const { status, statusText, headers, httpVersion, trailers, transferredBytes, saved } = response;
  return {
    ...{ status, statusText, headers, httpVersion, trailers, transferredBytes, saved },
    hops: response.hops.map(({ sent, ...hop }) => ({ ...hop, method: sent.method, url: mask(sent.url) })),
    size: response.body.size,
    isStream: streamKindOf(response.contentType) !== undefined,
    hasChannel: response.channel !== undefined,
  };
}

function endingOf(state: ExchangeState, result: RequestResult, mask: Mask): Ending {
  const { error, outcome, checks, logs } = result;
  const maskAny = (text: string | undefined): string | undefined => text && mask(text);
  // Where there are too many checks to list, those that failed come first.
  const listed = checks.length > MOST_ENTRIES ? checks.toSorted((a, b) => +a.passed - +b.passed) : checks;
  return {
    verdict: VERDICTS[outcome],
    durationMs: result.durationMs,
    failure:
      error && error.kind !== 'cancelled'
        ? { message: mask(error.message), location: error.location, remedies: error.remedies.map(remedyLabel) }
        : undefined,
    notes: notesOf(state, result).map(mask),
    checks: listed.slice(0, MOST_ENTRIES).map((check) => ({
      ...check,
      name: mask(check.name),
      message: maskAny(check.message),
      expected: maskAny(check.expected),
      actual: maskAny(check.actual),
    })),
    logs: logs.slice(0, MOST_ENTRIES).map(({ level, text }) => ({ level, text: mask(text) })),
  };
}

function notesOf(
  { blocked, response }: ExchangeState,
  { outcome, skipReason, notes, checks, logs }: RequestResult,
): string[] {
  const wasCut = outcome === 'cancelled' && response?.body.state === 'partial' && !streamKindOf(response.contentType);
  return [
    blocked && whyNotSent(blocked),
    skipReason,
    wasCut && 'Cancelled. This is only the part of the body that had arrived.',
    ...notes,
    Math.max(checks.length, logs.length) > MOST_ENTRIES && `Only ${MOST_ENTRIES} checks and log lines are listed.`,
  ].filter((note) => typeof note === 'string');
}

function whyNotSent({ attempt: { source }, error }: RequestResult): string {
  const name = source.name ?? `${source.method} ${source.url}`;
  return `"${name}" was not sent, because it needs this request. ${error?.message ?? ''}`.trimEnd();
}
