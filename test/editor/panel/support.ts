import type { ReceivedResponse } from '../../../src/body/response';
import { Spool } from '../../../src/body/spool';
import type { RequestEdit } from '../../../src/editor/panel/request-edits';
import { Secrets } from '../../../src/prepare/secrets';
import type { Attempt, RequestResult } from '../../../src/run/events';

export function attemptOf(details: Partial<Attempt> = {}): Attempt {
  const source = { file: '/a.http', line: 1, key: 'a', method: 'GET', url: 'http://localhost/a', text: '' };
  const usual = { id: 1, runId: 1, environment: undefined, isPrerequisite: false, mayLog: true, startedAt: 0 };
  return { ...usual, source, secrets: new Secrets(), ...details };
}

export function resultOf(attempt: Attempt, details: Partial<RequestResult> = {}): RequestResult {
  return { attempt, outcome: 'passed', checks: [], logs: [], notes: [], durationMs: 1, ...details };
}

export function responseOf(body: string | Buffer | Spool, contentType?: string): ReceivedResponse & { body: Spool } {
  const head = { status: 200, statusText: 'OK', headers: [], httpVersion: '1.1', url: 'http://localhost/a' };
  const spool = body instanceof Spool ? body : Spool.ofBytes(Buffer.from(body));
  return { ...head, hops: [], trailers: [], transferredBytes: spool.size, contentType, body: spool };
}

export function applied(text: string, { insertions }: RequestEdit) {
  return insertions.reduceRight(
    (all, { offset, text: added }) => all.slice(0, offset) + added + all.slice(offset),
    text,
  );
}
