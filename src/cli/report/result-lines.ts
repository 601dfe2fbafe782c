import type { Header } from '../../headers';
import type { OutgoingRequest } from '../../prepare/request';
import type { Attempt, Outcome, RequestResult } from '../../run/events';
import type { Hop, StatusAndHeaders } from '../../transport/exchange';
import { formatBytes, formatDuration } from '../../units';
import { displayPath } from '../request-files';
import type { Output, Style } from '../terminal/output';
import { printableLine } from '../../printable';
import { requestBodyText } from './excerpt';
import { clipped, failuresOf, placeOf } from './failures';
import type { Mask } from '../../prepare/mask';

export const INDENT = '  ';

const MARKS: Record<Outcome | 'arriving', [Style, string]> = {
  arriving: ['cyan', '▸'],
  passed: ['green', '✓'],
  failed: ['red', '✗'],
  errored: ['red', '✗'],
  skipped: ['yellow', '-'],
  cancelled: ['yellow', '-'],
};
const PHASES = ['dns', 'connect', 'tls', 'wait', 'download'] as const;

/** The pieces of the readable report about one attempt. Each line is masked, printable and styled. */
export class ResultLines {
  constructor(
    private readonly output: Output,
    readonly mask: Mask,
  ) {}

  title({ source, iteration, isPrerequisite }: Attempt, url: string | undefined, state: keyof typeof MARKS): string {
    const name = source.name === undefined ? '' : this.show(source.name, 'bold');
    const request = source.method && this.show(`${source.method} ${clipped(this.mask.url(url ?? source.url))}`);
    const about = [placeOf(source), iteration !== undefined && `#${iteration + 1}`, isPrerequisite && 'prerequisite'];
    const pieces = [name, request, this.show(about.filter(Boolean).join(' '), 'dim')];
    return `${this.mark(state)} ${pieces.filter(Boolean).join('  ')}`;
  }

  mark(state: keyof typeof MARKS): string {
    return this.output.styled(...MARKS[state]);
  }

  status({ status, statusText }: StatusAndHeaders): string {
    return this.show(`${status} ${statusText}`.trim(), status >= 400 ? 'red' : status >= 300 ? 'yellow' : 'green');
  }

  /** Status, time and size, then what was saved and what the user should know. */
  outline({ response, durationMs, notes, skipReason }: RequestResult): string[] {
    const lines = skipReason === undefined ? [] : [this.show(`Skipped: ${skipReason}`, 'yellow')];
    if (response) {
      const { saved, body, hops, url } = response;
      const facts = [formatDuration(durationMs), formatBytes(saved?.size ?? body.size)];
      if (url !== hops[0]?.sent.url) facts.push(`from ${clipped(this.mask.url(url))}`);
      lines.push(`${this.status(response)} ${this.show(`· ${facts.join(' · ')}`, 'dim')}`);
      if (saved) lines.push(this.show(`Saved ${displayPath(saved.path)}`), this.show(`SHA-256 ${saved.sha256}`, 'dim'));
    }
    return [...lines, ...notes.map((note) => this.show(note, 'yellow'))];
  }

  /** What scripts logged, the checks that passed, and each failure. */
  findings(result: RequestResult): string[] {
    const logs = result.logs.flatMap(({ level, text }) =>
      this.mask
        .text(text)
        .split(/\r?\n/)
        .map((line) => `${this.output.styled(level === 'log' ? 'dim' : 'yellow', `${level}:`)} ${printableLine(line)}`),
    );
    const passed = result.checks.filter((check) => check.passed);
    const failures = failuresOf(result, this.mask).flatMap(({ place, message, details }) => [
      `${this.show(`✗ ${message}`, 'red')}  ${this.show(place, 'dim')}`,
      ...details.map((detail) => INDENT + this.show(detail)),
    ]);
    return [...logs, ...passed.map(({ name }) => `${this.mark('passed')} ${this.show(name, 'dim')}`), ...failures];
  }

  /** A request that was not sent. */
  request({ method, url, headers, body }: OutgoingRequest, mostBytes: number): string[] {
    const head = [this.show(`${method} ${this.mask.url(url)}`, 'cyan'), ...this.headers(headers, '')];
    return body ? [...head, '', ...this.textLines(requestBodyText(body, mostBytes, this.mask), '')] : head;
  }

  /** Each exchange as it went over the wire. */
  hops(hops: readonly Hop[], request: OutgoingRequest | undefined, mostBytes: number): string[] {
    const body = request?.body ? this.textLines(requestBodyText(request.body, mostBytes, this.mask), '> ') : [];
    return hops.flatMap((hop, index) => [
      this.show(`> ${hop.sent.method} ${this.mask.url(hop.sent.url)}`, 'cyan'),
      ...this.headers(hop.sent.headers, '> '),
      ...(index === 0 && body.length > 0 ? ['>', ...body] : []),
      ...[...hop.interim, hop].flatMap((head) => [
        `< ${this.show(`HTTP/${hop.httpVersion}`)} ${this.status(head)}`,
        ...this.headers(head.headers, '< '),
      ]),
      this.show(`* ${connectionFacts(hop).join(' · ')}`, 'dim'),
    ]);
  }

  headers(headers: readonly Header[], prefix: string): string[] {
    return this.mask
      .headers(headers)
      .map(({ name, value }) => `${this.show(`${prefix}${name}:`, 'dim')} ${this.show(value)}`);
  }

  show(text: string, style?: Style): string {
    const shown = printableLine(this.mask.text(text));
    return style ? this.output.styled(style, shown) : shown;
  }

  private textLines(masked: string, prefix: string): string[] {
    return masked.split(/\r?\n/).map((line) => prefix + printableLine(line));
  }
}

function connectionFacts({ timings, remoteAddress, proxy, certificate, reusedConnection }: Hop): string[] {
  const phases = PHASES.map((phase) => timings[phase] !== undefined && `${phase} ${formatDuration(timings[phase])}`);
  const facts = [remoteAddress, proxy && `through ${proxy}`, certificate?.protocol, reusedConnection && 'kept alive'];
  return [...facts, ...phases].filter((fact) => typeof fact === 'string');
}
