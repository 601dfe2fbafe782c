import type { ReceivedBody, ReceivedResponse } from '../../body/response';
import { logLinesOf, messageIn } from '../../body/socket-log';
import { streamKindOf } from '../../body/stream-kind';
import { headerValue } from '../../headers';
import type { RequestResult, RunEvent } from '../../run/events';
import { findDirective } from '../../syntax/directives';
import type { RequestNode } from '../../syntax/tree';
import type { Outlet } from '../../transfer/options';
import type { ReportContext, Reporter } from './reporter';

const LINE_FEED = 0x0a;

/** Writes the exact body of a run's one request to stdout. If it is sent several times, each body starts a line. */
export class PipedBody implements Reporter {
  private readonly copied = new WeakSet<ReceivedBody>();
  private copying: Promise<void> = Promise.resolve();
  private endsInsideLine = false;

  constructor(
    private readonly request: RequestNode,
    private readonly context: ReportContext,
  ) {}

  /**
   * Bytes cannot be taken back, so a body that a retry could replace waits for its end, unless it may have none. One
   * that is checked is stored and followed, so that a slow reader adds nothing to its duration.
   */
  outletFor({ body, contentType, headers }: ReceivedResponse): Outlet | undefined {
    const isStream = streamKindOf(contentType) !== undefined;
    if (this.isParallel || (!isStream && (this.hasChecks || findDirective(this.request, 'retry')))) return undefined;
    this.copied.add(body);
    let isFirst = true;
    return {
      needsCopy: this.hasChecks,
      mayWait: !isStream && headerValue(headers, 'content-encoding') !== undefined,
      write: async (chunk) => {
        if (isFirst) await this.startLine();
        isFirst = false;
        await this.write(chunk, body, contentType);
      },
    };
  }

  listen(event: RunEvent): void {
    if (event.type === 'response' && !event.attempt.isPrerequisite && this.mayFollow(event.response))
      this.copyInTurn(event.response);
  }

  async report({ attempt, response }: RequestResult): Promise<void> {
    if (response && !attempt.isPrerequisite && !response.saved) this.copyInTurn(response);
    await this.copying;
  }

  private get isParallel(): boolean {
    return (this.context.flags.engine.parallel ?? 1) > 1;
  }

  private get hasChecks(): boolean {
    return this.request.assertions.length + this.request.scriptsAfter.length > 0;
  }

  /** A failed decoding replaces a body too. */
  private mayFollow({ channel, headers }: ReceivedResponse): boolean {
    if (this.isParallel) return false;
    if (channel) return true;
    return !findDirective(this.request, 'retry') && headerValue(headers, 'content-encoding') === undefined;
  }

  private copyInTurn(response: ReceivedResponse): void {
    if (this.copied.has(response.body)) return;
    this.copied.add(response.body);
    const release = response.body.hold();
    this.copying = this.copying.then(() => this.copy(response)).finally(release);
    // `report` awaits it, and so meets any failure.
    this.copying.catch(() => undefined);
  }

  private async copy({ body, channel, contentType }: ReceivedResponse): Promise<void> {
    const { terminal, signal } = this.context;
    await this.startLine();
    for await (const chunk of channel ? receivedMessages(body) : body.chunks()) {
      await this.write(chunk, body, contentType);
      if (terminal.out.isClosed || signal.aborted) return;
    }
  }

  private async startLine(): Promise<void> {
    if (this.endsInsideLine) await this.context.terminal.out.write('\n');
    this.endsInsideLine = false;
  }

  private async write(chunk: Buffer, body: ReceivedBody, contentType: string | undefined): Promise<void> {
    const { out } = this.context.terminal;
    if (chunk.length === 0) return;
    await out.write(chunk);
    this.endsInsideLine = chunk.at(-1) !== LINE_FEED;
    if (!out.isClosed || body.state !== 'arriving') return;
    // A body that checks are waiting for is still received, unless it may never end.
    if (!this.hasChecks || streamKindOf(contentType)) this.context.stopUnreadStream(!this.hasChecks);
  }
}

/** What the server of a WebSocket sent, each message followed by a line feed. */
async function* receivedMessages(log: ReceivedBody): AsyncGenerator<Buffer> {
  for await (const lines of logLinesOf(log.chunks())) {
    const bytes = Buffer.concat(lines.flatMap(receivedBytes));
    if (bytes.length > 0) yield bytes;
  }
}

function receivedBytes(line: string): Buffer[] {
  const { direction, kind, data } = messageIn(line);
  if (direction === 'sent' || kind === 'close') return [];
  return [Buffer.from(data, kind === 'binary' ? 'base64' : 'utf8'), Buffer.of(LINE_FEED)];
}
