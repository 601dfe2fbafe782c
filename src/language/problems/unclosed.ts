import { InputError } from '../../errors';
import { requireClosed } from '../../prepare/variables/unclosed';
import { afterPlaceholder } from '../../syntax/placeholder-in-line';
import { allTemplates } from '../../syntax/request-templates';
import type { Severity, Token } from '../../syntax/tree';
import { contextAt, type Analysis } from '../analysis';
import { asWritten } from '../templates';
import { finding, gravestFor, type Finding, type RequestCheck } from './finding';

/** `{{name}` or `{{name`, at which a send would stop. */
export function unclosedCheck(analysis: Analysis): RequestCheck {
  return (request, findings, document) => {
    for (const template of allTemplates(request)) {
      if (!template.text.includes('{{')) continue;
      const token = asWritten(template, request, document);
      addUnclosed(token, request.requestLine.start, gravestFor(request), analysis, findings);
    }
  };
}

/** Only warnings, since no request may use them. */
export function unclosedInDefinitions(analysis: Analysis): Finding[] {
  const findings: Finding[] = [];
  for (const { value, end } of analysis.file.document.variables) addUnclosed(value, end, 'warning', analysis, findings);
  return findings;
}

function addUnclosed(token: Token, offset: number, severity: Severity, analysis: Analysis, findings: Finding[]): void {
  const { text } = token;
  for (let at = text.indexOf('{{'); at >= 0;) {
    const end = afterPlaceholder(text, at);
    const next = text.indexOf('{{', Math.max(end, at + 1));
    const piece = end > at ? '' : text.slice(at, next < 0 ? undefined : next);
    try {
      if (piece) requireClosed(piece, contextAt(analysis, offset));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const length = /^\{\{(?:[^{}"'\r\n]*\}|[%&]?[\w$.[\]-]*)/.exec(piece)?.[0].length ?? 0;
      const span = { start: token.start + at, end: token.start + at + length };
      findings.push(finding(severity, 'unclosed-placeholder', span, analysis.secrets.mask(error.message)));
    }
    at = next;
  }
}
