import path from 'node:path';
import { authorize } from '../auth/authorize';
import type { ReceivedResponse } from '../body/response';
import { monotonicNow } from '../clock';
import { InputError, TransferError } from '../errors';
import { directiveValue, resolveConnection } from '../prepare/connection';
import type { PreparedMessage } from '../prepare/message/message';
import type { OutgoingRequest, SaveTarget } from '../prepare/request';
import type { Scope } from '../prepare/variables/scope';
import { parseSha256, parseStopAfter, type StopAfter } from '../syntax/directives';
import type { RequestNode } from '../syntax/tree';
import type { TransferOptions } from '../transfer/options';
import { transfer, type TransferResult } from '../transfer/transfer';
import type { Progress } from '../transport/exchange';
import type { Attempt } from './events';
import type { RunContext } from './run-context';
import { sendOptionsOf } from './send-options';
import type { Step } from './step';
import { throwIfCancelled } from './waiting';

/** The part of an attempt that is on the wire: its options, the transfer or conversation, and the saves. */
export class Transmission {
  /** As it is sent, once it is authorized. */
  request: OutgoingRequest | undefined;
  /** Its body is held until `release` is called. */
  transferred: TransferResult | undefined;
  durationMs = 0;

  constructor(
    private readonly run: RunContext,
    private readonly step: Step,
    private readonly attempt: Attempt,
    private readonly onNote: (note: string) => void,
  ) {}

  /** `depart` resolves when it is the request's turn to go. */
  async send(
    { request: prepared, steps }: PreparedMessage,
    scope: Scope,
    saves: readonly SaveTarget[],
    depart: (request: OutgoingRequest) => Promise<void> | undefined,
  ): Promise<ReceivedResponse> {
    const { run, attempt } = this;
    const { node, context } = this.step;
    const { transport, secrets } = run.state;
    const { signal, outletFor } = run.options;
    const isWatched = run.options.keepSocketsOpen === true && !attempt.isPrerequisite;
    const connection = await resolveConnection(node, prepared.url, scope, run.options);
    const demands = node.directives.length > 0 ? await demandsOf(node, scope) : undefined;
    const { request, authenticator } = await authorize(prepared, secrets);
    this.request = request;
    const stopping = run.options.offersStop && !isWatched ? new AbortController() : undefined;
    // Members added after a spread take a slow path in V8, which shows in a run of thousands.
    const options: TransferOptions = Object.assign(sendOptionsOf(connection, context, signal), {
      save: saves[0],
      sha256: demands?.sha256,
      stopAfter: demands?.stopAfter,
      stopSignal: stopping?.signal,
      cookies: connection.usesCookies ? await run.state.cookieJar(run.options.environment) : undefined,
      authenticator,
      outletFor: attempt.isPrerequisite ? undefined : outletFor,
      onNote: this.onNote,
      onProgress: (progress: Progress) => void run.ledger.emit({ type: 'progress', attempt, progress }),
      onResponse: (response: ReceivedResponse) => void run.ledger.emit({ type: 'response', attempt, response }),
      onLongStream: () => this.tellOfStream(demands?.stopAfter, stopping),
    });
    if (steps && options.save)
      throw new InputError('`>>` is not supported for a WebSocket. Save its log from the response panel.');
    const converse = steps && (await import('../websocket/converse')).converse;
    await depart(request);
    if (run.rateLimit) await run.rateLimit.take(signal);
    throwIfCancelled(signal);
    await run.ledger.emit({ type: 'sending', attempt, request });

    const started = monotonicNow();
    this.transferred = await (converse
      ? converse(transport, request, { ...options, steps, keepOpen: isWatched })
      : transfer(transport, request, options));
    this.durationMs = monotonicNow() - started;
    const { response, error } = this.transferred;
    if (response?.saved) run.state.savedFiles.add(response.saved.path);
    if (error || !response) throw error ?? new TransferError('No response arrived.');
    if (saves.length > 1) await this.saveCopies(response, saves.slice(1));
    return response;
  }

  private tellOfStream(stopAfter: StopAfter | undefined, stopping: AbortController | undefined): void {
    const stop = stopping && (() => stopping.abort());
    void this.run.ledger.emit({ type: 'waiting', attempt: this.attempt, events: stopAfter?.events, stop });
  }

  private async saveCopies(response: ReceivedResponse, copies: readonly SaveTarget[]): Promise<void> {
    const { saveAtomically } = await import('../transfer/save-file');
    for (const copy of copies) {
      const saved = await saveAtomically(copyTarget(copy, response), response.body.chunks(), this.run.options.signal);
      this.run.state.savedFiles.add(saved.path);
      this.onNote(`Also saved as ${saved.path}.`);
    }
  }
}

/** What the directives ask of the body. A time and a count stand on a line each. */
async function demandsOf(node: RequestNode, scope: Scope): Promise<Pick<TransferOptions, 'sha256' | 'stopAfter'>> {
  let stopAfter: StopAfter | undefined;
  for (const directive of node.directives) {
    const limit = await directiveValue({ directives: [directive] }, 'stopafter', parseStopAfter, scope);
    if (limit) stopAfter = { ...stopAfter, ...limit };
  }
  return { sha256: await directiveValue(node, 'sha256', parseSha256, scope), stopAfter };
}

function copyTarget(target: SaveTarget, { saved }: ReceivedResponse): SaveTarget {
  return target.isFolder && saved
    ? { ...target, isFolder: false, path: path.join(target.path, path.basename(saved.path)) }
    : target;
}
