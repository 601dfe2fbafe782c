import type { SourceLocation } from '../../errors';
import type { HttpDocument, ProblemCode, RequestNode, Severity, Span } from '../../syntax/tree';

export type FindingCode =
  | ProblemCode
  | 'broken-environment'
  | 'broken-import'
  | 'duplicate-name'
  | 'dynamic-variable'
  | 'header-in-body'
  | 'invalid-assertion'
  | 'invalid-json'
  | 'literal-secret'
  | 'missing-content-type'
  | 'missing-file'
  | 'missing-host'
  | 'placeholder-in-js'
  | 'unclosed-placeholder'
  | 'undefined-request'
  | 'undefined-variable'
  | 'variable-cycle';

/** An error is what certainly cannot be sent. A warning is sent, but hardly as meant, or fails on this machine only. */
export interface Finding extends Span {
  readonly code: FindingCode;
  readonly severity: Severity;
  readonly message: string;
  /** What a quick fix needs: the name at fault, the name for a secret, or the kind of mistake in JSON. */
  readonly subject?: string;
  /** The other place that it is about. */
  readonly related?: SourceLocation;
}

/** Adds what is wrong with one request. */
export type RequestCheck = (request: RequestNode, findings: Finding[], document: HttpDocument) => void;

export function finding(
  severity: Severity,
  code: FindingCode,
  { start, end }: Span,
  message: string,
  details: Pick<Finding, 'subject' | 'related'> = {},
): Finding {
  return { severity, code, start, end, message, ...details };
}

/** A run passes over a disabled request, so what would stop that one stops nothing. */
export function gravestFor(request: RequestNode | undefined): Severity {
  return request?.directives.some(({ key }) => key === 'disabled') ? 'warning' : 'error';
}
