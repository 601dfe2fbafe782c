import { Readable } from 'node:stream';
import { saveAtomically } from '../../transfer/save-file';
import { cached } from '../../cached';
import type { Attempt, RequestResult } from '../../run/events';
import { displayPath } from '../request-files';
import { escapeOf, printable } from '../../printable';
import { previewOf, type PreviewLimits } from './body-preview';
import { clipped, failuresOf } from './failures';
import { Mask } from '../../prepare/mask';
import type { ReportContext, Reporter, RunEnd } from './reporter';
import { warningLine } from './warnings';

const BODY_LIMITS: PreviewLimits = { bytes: 4000, lines: 100 };
const LONGEST_ATTRIBUTE = 300;
const LONGEST_CONTENT = 16_000;
/** In characters, for the whole report. CI systems refuse large reports, and it is held in memory. */
const CONTENT_BUDGET = 4_000_000;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const NOT_XML = /[\p{Cs}\ufffe\uffff]/gu;

type Attributes = Record<string, string | number>;

interface TestCase {
  readonly xml: string;
  readonly verdict: 'failure' | 'error' | 'skipped' | undefined;
  readonly durationMs: number;
}

/** `--junit`: a suite for each file and a case for each sending of a request. */
export class JunitReport implements Reporter {
  private readonly suites = new Map<string, { readonly startedAt: number; readonly cases: TestCase[] }>();
  private budget = CONTENT_BUDGET;

  constructor(
    private readonly file: string,
    private readonly context: ReportContext,
  ) {}

  async report(result: RequestResult): Promise<void> {
    const { attempt, durationMs } = result;
    const mask = new Mask(attempt, this.context.flags.output);
    const file = displayPath(attempt.source.file);
    const verdict = VERDICTS[result.outcome];
    const output = this.content(await this.outputOf(result, mask));
    const warnings = this.content((result.warnings ?? []).map((each) => warningLine(each, attempt, mask)).join('\n'));
    const children = [
      verdict && this.verdictElement(verdict, result, mask),
      output && element('system-out', {}, output),
      warnings && element('system-err', {}, warnings),
    ];
    const inner = children.map((child) => (child ? `\n      ${child}` : '')).join('');
    const attributes = { name: caseName(attempt, mask), classname: file, file, line: attempt.source.line };
    const xml = `    ${element('testcase', { ...attributes, time: seconds(durationMs) }, inner && `${inner}\n    `)}\n`;
    const suite = cached(this.suites, file, () => ({ startedAt: attempt.startedAt, cases: [] }));
    suite.cases.push({ xml, verdict, durationMs });
  }

  async end({ durationMs }: RunEnd): Promise<void> {
    await saveAtomically({ path: this.file, isFolder: false, overwrite: true }, Readable.from(this.chunks(durationMs)));
  }

  private *chunks(durationMs: number): Generator<Buffer> {
    const all = [...this.suites.values()].flatMap(({ cases }) => cases);
    const totals = attributeText({ name: 'reqline', ...countsOf(all), time: seconds(durationMs) });
    yield Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites${totals}>\n`);
    for (const [name, { startedAt, cases }] of this.suites) {
      const time = seconds(cases.reduce((sum, testCase) => sum + testCase.durationMs, 0));
      const timestamp = new Date(startedAt).toISOString().slice(0, 19);
      const inner = `\n${cases.map(({ xml }) => xml).join('')}  `;
      yield Buffer.from(`  ${element('testsuite', { name, ...countsOf(cases), time, timestamp }, inner)}\n`);
    }
    yield Buffer.from('</testsuites>\n');
  }

  private verdictElement(verdict: string, result: RequestResult, mask: Mask): string {
    if (result.outcome === 'skipped') return element(verdict, { message: mask.text(result.skipReason ?? '') });
    const failures = failuresOf(result, mask);
    const { error } = result;
    const message = (error ? failures.at(-1) : failures[0])?.message ?? '';
    const text = failures.flatMap((failure) => [`${failure.place}: ${failure.message}`, ...failure.details]).join('\n');
    return element(verdict, { message, type: error?.kind ?? 'check' }, this.content(text));
  }

  /** Script logs, and for a request that went wrong the start of its response. */
  private async outputOf({ attempt, outcome, response, logs }: RequestResult, mask: Mask): Promise<string> {
    if (this.budget <= 0) return '';
    const lines = logs.map(({ level, text }) => `${level}: ${mask.text(text)}`);
    if (!response || outcome === 'passed' || !attempt.mayLog) return lines.join('\n');
    const preview = await previewOf(response, BODY_LIMITS, mask);
    const status = mask.text(`${response.status} ${response.statusText} from ${clipped(mask.url(response.url))}`);
    return [status, ...preview.lines, ...(preview.remark ? [preview.remark] : []), ...lines].join('\n');
  }

  private content(text: string): string {
    if (this.budget <= 0) return '';
    const escaped = escapeXml(clipped(text, LONGEST_CONTENT));
    this.budget -= escaped.length;
    return escaped;
  }
}

/** A cancelled request is an error, so that an interrupted run does not look green. */
const VERDICTS = {
  passed: undefined,
  failed: 'failure',
  errored: 'error',
  cancelled: 'error',
  skipped: 'skipped',
} as const;

/** As written, so that a test keeps its name from one run and environment to the next. */
function caseName({ source, iteration }: Attempt, mask: Mask): string {
  const name = source.name ?? (source.method ? `${source.method} ${mask.url(source.url)}` : `line ${source.line}`);
  return clipped(mask.text(name), LONGEST_ATTRIBUTE - 20) + (iteration === undefined ? '' : ` #${iteration + 1}`);
}

function countsOf(cases: readonly TestCase[]): Attributes {
  const count = (verdict: TestCase['verdict']): number => cases.filter((each) => each.verdict === verdict).length;
  return { tests: cases.length, failures: count('failure'), errors: count('error'), skipped: count('skipped') };
}

function element(name: string, attributes: Attributes, innerXml = ''): string {
  return `<${name}${attributeText(attributes)}${innerXml ? `>${innerXml}</${name}>` : '/>'}`;
}

function attributeText(attributes: Attributes): string {
  const valueOf = (value: string | number): string =>
    escapeXml(clipped(String(value), LONGEST_ATTRIBUTE)).replace(/[\n\t]/g, ' ');
  return Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${valueOf(value)}"`)
    .join('');
}

/** XML has no way to write most control characters, so they are spelled out. */
function escapeXml(text: string): string {
  return printable(text)
    .replace(NOT_XML, escapeOf)
    .replace(/[&<>"]/g, (character) => ENTITIES[character] ?? character);
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}
