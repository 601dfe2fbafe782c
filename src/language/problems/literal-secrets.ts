import { isSecretName, mayHoldSecretName } from '../../secret-names';
import { slice } from '../../syntax/source-line';
import type { HeaderNode, HttpDocument, RequestNode, Severity, Token } from '../../syntax/tree';
import { finding, type Finding } from './finding';

/** These point into a list or a form, and open nothing. */
const HARMLESS_NAME = /page|next|continuation|cursor|sync|skip|delta|csrf|xsrf|idempotency|device|captcha/i;
const ISSUED_TOKEN =
  /^(?:eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]{8,}|(?:gh[pousr]_|github_pat_|glpat-|xox[abprs]-|[sr]k_(?:live|test)_|sk-|AIza)[\w-]{20,})$/;
const STAND_IN =
  /your|example|sample|dummy|fake|test|demo|invalid|wrong|expired|change|replace|insert|paste|here|todo|placeholder|pass|secret|token|admin|string|xxx|123456|abcdef|\.{3}|[<>[\]{}*…\s\\]|^\$|^(?:true|false|null)$/i;
const PARAMETER = /(?:^|[?&])\s*(?<name>[\w.-]{1,60})\s*=\s*(?<value>[\w.~-]+)(?=\s*(?:&|$))/dg;
const JSON_MEMBER = /"(?<name>[\w.-]{1,60})"\s*:\s*"(?<value>[^"]+)"/dg;
const CREDENTIALS = /^(?:(?<login>(?:Basic|Digest)\s+[^\s:]+(?::|\s+))|AWS\s+\S+\s+|[\w-]+\s+)?(?<value>\S+)/di;
const SHORTEST_PASSWORD = 6;
const SHORTEST_KEY = 16;

type Report = (name: string, value: Token) => void;

export function secretsInDefinitions({ variables }: HttpDocument): Finding[] {
  const findings: Finding[] = [];
  const report = reportTo(findings);
  for (const { name, value } of variables) report(name.text, /^Bearer\s/.test(value.text) ? slice(value, 6) : value);
  return findings;
}

export function checkSecrets(request: RequestNode, findings: Finding[], { text }: HttpDocument): void {
  const report = reportTo(findings);
  searchRequest(request, request.curl ? inCurl(request, text, report) : report);
}

/** The message never repeats the secret. */
function reportTo(findings: Finding[]): Report {
  return (name, value) => {
    const severity = severityOf(name, value.text);
    if (!severity) return;
    const message = `${name} looks like a secret. Keep it in http-client.private.env.json, out of version control.`;
    findings.push(finding(severity, 'literal-secret', value, message, { subject: name }));
  };
}

/** A warning for what a machine issued; a hint for what may as well be a test account's password. */
function severityOf(name: string, value: string): Severity | undefined {
  if (value.length < SHORTEST_PASSWORD) return undefined;
  if (ISSUED_TOKEN.test(value)) return /xxx|your/i.test(value) ? undefined : 'warning';
  if (!isSecretName(name) || HARMLESS_NAME.test(name) || STAND_IN.test(value) || value.includes('://'))
    return undefined;
  if (new Set(value).size < 5) return undefined;
  if (value.length >= SHORTEST_KEY && /\d/.test(value) && /[a-z]/i.test(value)) return 'warning';
  return 'hint';
}

/** A curl argument has lost its quoting, so a value from it is looked for in the text. */
function inCurl({ requestLine, end }: RequestNode, text: string, report: Report): Report {
  return (name, value) => {
    if (!severityOf(name, value.text)) return;
    const command = { text: text.slice(requestLine.start, end), start: requestLine.start, end };
    const at = command.text.indexOf(value.text);
    if (at >= 0 && at === command.text.lastIndexOf(value.text))
      report(name, slice(command, at, at + value.text.length));
  };
}

function searchRequest({ url, headers, body, curl }: RequestNode, report: Report): void {
  for (const piece of url) if (piece.text.includes('=')) searchPairs(piece, PARAMETER, report);
  for (const header of headers) searchHeader(header, report);
  if (curl)
    for (const { content } of curl.data)
      searchPairs(content, /^\s*[[{]/.test(content.text) ? JSON_MEMBER : PARAMETER, report);
  if (body?.format !== 'json' && body?.format !== 'form') return;
  for (const line of body.lines) {
    if (line.kind === 'line') searchPairs(line, body.format === 'json' ? JSON_MEMBER : PARAMETER, report);
  }
}

function searchHeader({ name, value: [value] }: HeaderNode, report: Report): void {
  // `Basic user:` has no password.
  if (!name || !value || value.text.endsWith('}}') || value.text.endsWith(':')) return;
  if (!/authorization$/i.test(name.text)) return report(name.text, value);
  const match = CREDENTIALS.exec(value.text);
  const [from, to] = match?.indices?.groups?.value ?? [];
  if (from === undefined || (to !== value.text.length && !/^AWS\s/i.test(value.text))) return;
  report(match?.groups?.login ? 'password' : 'token', slice(value, from, to));
}

function searchPairs(token: Token, pattern: RegExp, report: Report): void {
  if (!mayHoldSecretName(token.text)) return;
  for (const { groups, indices } of token.text.matchAll(pattern)) {
    const [from, to] = indices?.groups?.value ?? [0, 0];
    report(groups?.name ?? '', slice(token, from, to));
  }
}
