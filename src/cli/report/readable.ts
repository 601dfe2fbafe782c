import type { ReceivedResponse } from '../../body/response';
import { streamKindOf } from '../../body/stream-kind';
import type { Attempt, Outcome, RequestResult, RunEvent } from '../../run/events';
import { countOf, formatDuration } from '../../units';
import type { Output, Style } from '../terminal/output';
import { printableLine } from '../../printable';
import type { PreviewLimits } from './body-preview';
import { failureLines } from './failures';
import { Mask } from '../../prepare/mask';
import { PipedBody } from './piped-body';
import type { ReportContext, Reporter, RunEnd } from './reporter';
import { INDENT, ResultLines } from './result-lines';

const BRIEF: PreviewLimits = { bytes: 4000, lines: 40 };
const FULL: PreviewLimits = { bytes: 100_000, lines: 2000 };
const MOST_FAILURES_RECALLED = 20;
const OUTCOME_STYLES: Record<Outcome, Style> = {
  passed: 'green',
  failed: 'red',
  errored: 'red',
  skipped: 'yellow',
  cancelled: 'yellow',
};

/** One request whose output goes to a program or file gives its body there, and the report moves to stderr. */
export function readableReporters(context: ReportContext): Reporter[] {
  const { onlyRequest, terminal, flags } = context;
  if (!onlyRequest || terminal.out.isTerminal || flags.engine.dryRun)
    return [new ReadableReport(terminal.out, context)];
  return [new PipedBody(onlyRequest, context), new ReadableReport(terminal.err, context)];
}

/** The report for a person: each request with its status, body and checks, then a summary. */
class ReadableReport implements Reporter {
  private readonly showsBodies: boolean;
  private readonly limits: PreviewLimits;
  /** The attempt whose body is being printed as it arrives. */
  private live: { readonly attempt: Attempt; readonly printed: Promise<void> } | undefined;
  private readonly recalled: string[][] = [];
  private count = 0;

  constructor(
    private readonly output: Output,
    private readonly context: ReportContext,
  ) {
    const { terminal, flags, onlyRequest } = context;
    this.showsBodies = output === terminal.out;
    this.limits = flags.output.verbose || flags.engine.dryRun || onlyRequest ? FULL : BRIEF;
  }

  listen(event: RunEvent): void {
    if (event.type !== 'response' || !this.showsBodies || !streamKindOf(event.response.contentType)) return;
    const { attempt, response } = event;
    // Streams that run side by side would mingle, so they wait for their turn like any other body.
    if ((this.context.flags.engine.parallel ?? 1) > 1) return;
    const release = response.body.hold();
    const earlier = this.live?.printed ?? Promise.resolve();
    const printed = earlier.then(() => this.printLive(attempt, response)).finally(release);
    // `report` awaits it, and so meets any failure.
    printed.catch(() => undefined);
    this.live = { attempt, printed };
  }

  async report(result: RequestResult): Promise<void> {
    const { attempt, outcome, request } = result;
    const { flags } = this.context;
    const lines = this.linesFor(attempt);
    const wasLive = this.live?.attempt === attempt;
    await this.live?.printed;
    this.live = undefined;
    this.count++;
    const isFailure = outcome === 'failed' || outcome === 'errored';
    if (isFailure && this.recalled.length < MOST_FAILURES_RECALLED)
      this.recalled.push(failureLines(result, flags.output));

    if (flags.engine.dryRun && request && !isFailure) {
      const notes = result.notes.map((note) => lines.show(note, 'yellow'));
      await this.print(
        lines.title(attempt, undefined, outcome),
        [...lines.request(request, FULL.bytes), ...notes],
        true,
      );
    } else if (wasLive) {
      const [first = '', ...rest] = lines.outline(result);
      await this.print(`${lines.mark(outcome)} ${first}`, [...rest, ...lines.findings(result)], true);
    } else {
      const details = [...this.wire(result, lines), ...lines.outline(result), ...(await this.body(result, lines))];
      await this.print(lines.title(attempt, request?.url, outcome), [...details, ...lines.findings(result)], true);
    }
  }

  async end({ summary, durationMs, wasInterrupted }: RunEnd): Promise<void> {
    const { output, context, count, recalled } = this;
    if (context.onlyRequest && !context.flags.selection.shard && count <= 1) return;
    if (recalled.length > 0) {
      const more = summary.failed + summary.errored - recalled.length;
      await context.terminal.err.line(
        [...recalled.flat(), ...(more > 0 ? [`… and ${more} more.`] : []), ''].join('\n'),
      );
    }
    const counts = (Object.keys(OUTCOME_STYLES) as Outcome[])
      .filter((outcome) => summary[outcome] > 0)
      .map((outcome) => output.styled(OUTCOME_STYLES[outcome], `${summary[outcome]} ${outcome}`));
    const total = countOf(count, 'request');
    const line = context.flags.engine.dryRun
      ? `Dry run of ${total}: nothing was sent.`
      : `${total} in ${formatDuration(durationMs)}${count > 0 ? ': ' : ''}${counts.join(', ')}.`;
    await output.write(`${wasInterrupted ? 'Interrupted. ' : ''}${line}\n`);
  }

  private linesFor(attempt: Attempt): ResultLines {
    return new ResultLines(this.output, new Mask(attempt, this.context.flags.output));
  }

  private print(title: string, details: readonly string[], isLast: boolean): Promise<void> {
    const gap = isLast && !this.context.onlyRequest ? '\n' : '';
    return this.output.write(`${[title, ...details.map((line) => line && INDENT + line)].join('\n')}\n${gap}`);
  }

  private wire({ request, response }: Pick<RequestResult, 'request' | 'response'>, lines: ResultLines): string[] {
    if (!this.context.flags.output.verbose) return [];
    if (!response) return request ? lines.request(request, FULL.bytes) : [];
    return [...lines.hops(response.hops, request, FULL.bytes), ...lines.headers(response.trailers, '< ')];
  }

  /** A prerequisite's body is mostly a token, so it is shown only when it is of interest. */
  private async body({ attempt, outcome, response }: RequestResult, lines: ResultLines): Promise<string[]> {
    const isWanted = attempt.isPrerequisite
      ? outcome !== 'passed' || this.context.flags.output.verbose
      : this.showsBodies;
    if (!isWanted || !response || response.saved) return [];
    const preview = await (await import('./body-preview')).previewOf(response, this.limits, lines.mask);
    return [...preview.lines.map(printableLine), ...(preview.remark ? [lines.show(preview.remark, 'dim')] : [])];
  }

  private async printLive(attempt: Attempt, response: ReceivedResponse): Promise<void> {
    const { output, context } = this;
    const lines = this.linesFor(attempt);
    const { liveText } = await import('./live-text');
    await context.terminal.withoutStatus(async () => {
      const head = [...this.wire({ response }, lines), lines.status(response)];
      await this.print(lines.title(attempt, response.hops[0]?.sent.url, 'arriving'), head, false);
      for await (const text of liveText(response, lines.mask, INDENT)) {
        await output.write(text);
        if (output.isClosed && response.body.state === 'arriving') context.stopUnreadStream(false);
        if (output.isClosed) return;
        if (context.signal.aborted) return output.write(text.endsWith('\n') ? '' : '\n');
      }
    });
  }
}
