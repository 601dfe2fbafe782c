import fs from 'node:fs/promises';
import { CancelledError, ReqlineError } from '../errors';
import { type Header, headerValue, withHeader, withoutHeaders } from '../headers';
import type { OutgoingRequest, SaveTarget } from '../prepare/request';
import { ConnectError, ConnectionLostError, CutShortError } from '../transport/errors';
import type { Hop } from '../transport/exchange';
import type { Journey } from '../transport/journey';
import { pause } from '../transport/retry';
import type { Arrival } from '../transport/leg';
import type { Transport } from '../transport/transport';
import { formatBytes } from '../units';
import { contentRangeOf, isFragment } from './content-range';
import { type Destination, destinationOf } from './destination';
import { ChecksumError, DecodeError, SaveError } from '../body/errors';
import { PartFile } from './part-file';
import { sweepParts } from './part-store';
import { codingsOf, contentOf, type Draft, draftOf, receive, type Received, watchArrival } from './receive';
import { saveFailure } from './save-file';
import { continues, digestOf, versionOf } from './source-version';
import { MEMORY_LIMIT, Spool } from '../body/spool';
import type { TransferOptions } from './options';

/** How often one send goes on after a cut, and how many of those times may start from nothing. */
const MAX_RESUMES = 5;
const MAX_RESTARTS = 2;
const RECONNECT_MS = 200;
const CUTS = [CutShortError, ConnectionLostError, ConnectError];

export interface DownloadJob {
  readonly transport: Transport;
  readonly request: OutgoingRequest;
  readonly options: TransferOptions;
  readonly journey: Journey;
  readonly target: SaveTarget;
}

/** Saves a response's body. Rejects with a ReqlineError where there is no body to show. */
export async function download(job: DownloadJob): Promise<Received> {
  const destination = await destinationOf(job.target).catch((error: unknown) => {
    throw saveFailure(job.target, error);
  });
  return new Download(job, destination).run();
}

class Download {
  private readonly key: string;
  /** A GET may be repeated; one with a range of the user's own is not resumed. */
  private readonly isRepeatable: boolean;
  private readonly hasOwnRange: boolean;
  private part: PartFile | undefined;
  /** The hop that began the part file, if that was in this send. */
  private firstHop: Hop | undefined;
  private wantsIdentity = false;
  private transferred = 0;
  private resumes = 0;
  private restarts = 0;

  constructor(
    private readonly job: DownloadJob,
    private readonly destination: Destination,
  ) {
    const { method, url, socketPath, headers, body } = job.request;
    this.key = digestOf(method, url, socketPath, destination.name, body?.length, headerValue(headers, 'range'));
    // What @stop-after counts would start again with each range.
    this.isRepeatable = method === 'GET' && !body && !job.options.stopAfter;
    this.hasOwnRange = headerValue(headers, 'range') !== undefined;
  }

  async run(): Promise<Received> {
    const { options, target } = this.job;
    if (options.stopAfter) await sweepParts(this.destination.folder);
    else this.part = await PartFile.resume(this.destination, this.key, options.signal);
    try {
      for (;;) {
        const outcome = await this.attempt().catch((fault: unknown) => this.recover(fault));
        if (outcome) return outcome;
      }
    } catch (fault) {
      // What the disk or the user stopped is not worth resuming.
      if (!(fault instanceof ReqlineError) || fault instanceof CancelledError) await this.dropPart();
      throw saveFailure(target, fault);
    } finally {
      if (await this.part?.setAside()) {
        options.onNote?.(
          `The first ${formatBytes(this.part?.size ?? 0)} are kept, and the next send resumes from there.`,
        );
      }
    }
  }

  /** Resolves to `undefined` if another request is needed. */
  private async attempt(): Promise<Received | undefined> {
    const { transport, request, options, journey, target } = this.job;
    if (!this.part?.source || this.part.size === 0) await this.dropPart();
    const { part } = this;
    const arrival = await transport.send({ ...request, headers: this.headers() }, options, journey);
    const { status } = arrival.hop;
    if (part?.source && (status === 206 || status === 416)) {
      if (status === 206 && continues(arrival, request, part.source, part.size)) return this.resume(arrival, part);
      await arrival.body.return();
      await this.startOver();
      return undefined;
    }
    if (!this.isWorthSaving(arrival.hop)) return this.showInstead(arrival, this.refusal(arrival.hop));
    if (part) await this.startOver();
    const version = this.isRepeatable && !this.hasOwnRange ? versionOf(arrival, request) : undefined;
    let fresh;
    try {
      fresh = this.part = await PartFile.create(this.destination, this.key, version);
    } catch (error) {
      return this.showInstead(arrival, saveFailure(target, error));
    }
    this.firstHop = arrival.hop;
    // Decoded bytes cannot be resumed, so after a cut the plain ones are asked for.
    this.wantsIdentity ||= codingsOf(arrival).length > 0;
    await this.fill(fresh, arrival);
    return this.commit(fresh, arrival, draftOf(arrival.hop, journey, Spool.ofBytes(Buffer.alloc(0), 'partial')));
  }

  private headers(): readonly Header[] {
    const { headers } = this.job.request;
    if (this.part?.source) {
      const ranged = withHeader(headers, 'Range', `bytes=${this.part.size}-`);
      return withHeader(ranged, 'If-Range', this.part.source.validator);
    }
    const addsIdentity = this.wantsIdentity && headerValue(headers, 'accept-encoding') === undefined;
    return addsIdentity ? withHeader(headers, 'Accept-Encoding', 'identity') : headers;
  }

  private async resume(arrival: Arrival, part: PartFile): Promise<Received> {
    const { hop } = arrival;
    const total = contentRangeOf(hop.headers)?.total;
    this.job.options.onNote?.(`Resumed the download after ${formatBytes(part.size)}.`);
    await this.fill(part, arrival);
    if (part.size !== total) {
      const message = `The download was cut short: the server sent ${part.size} of ${total} bytes. Send again.`;
      if (part.size > (total ?? 0)) await this.dropPart();
      throw new CutShortError(message, { remedies: [{ kind: 'sendAgain' }] });
    }
    // Ranges that add up to the whole count as a 200 (RFC 9110, 15.3.7.3). The hops tell how it came.
    const headers =
      this.firstHop?.headers ?? withHeader(withoutHeaders(hop.headers, 'content-range'), 'Content-Length', `${total}`);
    const whole = { ...hop, status: 200, statusText: 'OK', headers };
    return this.commit(part, arrival, draftOf(whole, this.job.journey, Spool.ofBytes(Buffer.alloc(0), 'partial')));
  }

  private async fill(part: PartFile, arrival: Arrival): Promise<void> {
    const endWatch = watchArrival(arrival, this.job.options, part.size);
    try {
      for await (const chunk of await contentOf(arrival, this.job.options)) await part.write(chunk);
    } catch (fault) {
      if (!(fault instanceof DecodeError)) throw fault;
      throw new DecodeError(`Nothing was saved, because the body cannot be decoded: ${fault.message}.`, {
        cause: fault,
      });
    } finally {
      endWatch?.();
      this.transferred += arrival.body.received;
    }
  }

  private async commit(part: PartFile, arrival: Arrival, response: Draft): Promise<Received> {
    const { options, target } = this.job;
    response.trailers = arrival.body.trailers;
    response.transferredBytes = this.transferred;
    this.part = undefined;
    try {
      // A small body stays in memory, where neither a failed save nor a later one to the same name can take it away.
      if (part.size <= MEMORY_LIMIT) response.body = Spool.ofBytes(await part.contents());
      const sha256 = await part.finish();
      if (options.sha256 && options.sha256.toLowerCase() !== sha256) {
        throw new ChecksumError(options.sha256, sha256, 'Nothing was saved.');
      }
      const name = this.destination.name ?? (await import('../body/file-name')).suggestFileName(response);
      if (options.signal.aborted) throw new CancelledError();
      const file = await part.close();
      response.savedMtimeMs = (await fs.stat(file)).mtimeMs;
      const move = async (): Promise<string> => {
        response.saved = { path: await part.commit(name), size: part.size, sha256 };
        return response.saved.path;
      };
      if (part.size <= MEMORY_LIMIT) await move();
      else response.body = await (await import('../body/saved-body')).keepSaved(file, move);
      return { response };
    } catch (error) {
      await part.discard();
      return { response, error: saveFailure(target, error) };
    }
  }

  private isWorthSaving({ status, headers }: Hop): boolean {
    const { request, options } = this.job;
    if (request.method === 'HEAD' || status === 304 || status < 200 || status >= 400) return false;
    return status >= 300 ? !options.followRedirects : this.hasOwnRange || !isFragment(status, headers);
  }

  /** `undefined` where having no body to save is no failure. */
  private refusal({ status, statusText }: Hop): SaveError | undefined {
    const { request, options, target } = this.job;
    const answer = `${status} ${statusText}`.trim();
    if (status === 304 || (request.method === 'HEAD' && status < 400)) {
      options.onNote?.(`Nothing was saved to ${target.path}: the response has no body.`);
      return undefined;
    }
    return new SaveError(`Nothing was saved to ${target.path}: the server answered ${answer}.`);
  }

  private async showInstead(arrival: Arrival, error: ReqlineError | undefined): Promise<Received> {
    const received = await receive(arrival, this.job.journey, this.job.options);
    if (!(received.error instanceof CancelledError)) return { ...received, error: error ?? received.error };
    await this.dropPart();
    return received;
  }

  /** Waits until the next attempt is due, or throws the fault. */
  private async recover(fault: unknown): Promise<undefined> {
    const { options, journey } = this.job;
    const canResume = this.part?.source !== undefined && this.part.size > 0;
    const hasBegun = this.firstHop !== undefined || this.transferred > 0;
    const isCut = this.isRepeatable && hasBegun && CUTS.some((kind) => fault instanceof kind);
    if (isCut && this.resumes < MAX_RESUMES && (canResume || this.restarts++ < MAX_RESTARTS)) {
      if (!canResume) options.onNote?.('The download was cut and cannot be resumed, so it started over.');
      await pause(fault instanceof CutShortError ? 0 : RECONNECT_MS * 2 ** this.resumes, options.signal);
      this.resumes++;
      return undefined;
    }
    const delayMs = journey.retries.delayAfterFault(fault);
    if (delayMs === undefined) throw fault;
    await journey.retries.wait(delayMs, (fault as Error).message);
    return undefined;
  }

  private async startOver(): Promise<void> {
    this.job.options.onNote?.('The source has changed or cannot be resumed, so the download started over.');
    await this.dropPart();
  }

  private async dropPart(): Promise<void> {
    await this.part?.discard();
    this.part = undefined;
  }
}
