import path from 'node:path';
import { authorize } from '../auth/authorize';
import type { ReceivedResponse } from '../body/response';
import { monotonicNow } from '../clock';
import { InputError, TransferError, type Warning } from '../errors';
import { type Connection, directiveValue, resolveConnection } from '../prepare/connection';
import type { PreparedMessage } from '../prepare/message/message';
import type { OutgoingRequest, SaveTarget, SocketStep } from '../prepare/request';
import type { Scope } from '../prepare/variables/scope';
import { parseSha256, parseStopAfter, type StopAfter } from '../syntax/directives';
import type { RequestNode } from '../syntax/tree';
import type { TransferOptions } from '../transfer/options';
import { transfer, type TransferResult } from '../transfer/transfer';
import type { Progress } from '../transport/exchange';
import type { Attempt } from './events';
import type { RunContext } from './run-context';
import { sendOptionsOf } from './send-options';
import { socketScopes } from './socket-scopes';
import type { Step } from './step';
import { throwIfCancelled } from './waiting';

type Demands = Pick<TransferOptions, 'sha256' | 'stopAfter'>;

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
    private readonly warnings: readonly Warning[],
    private readonly onNote: (note: string) => void,
  ) {}

  /** `depart` resolves when it is the request's turn to go. */
  async send(
    message: PreparedMessage,
    scope: Scope,
    saves: readonly SaveTarget[],
    depart: (request: OutgoingRequest) => Promise<void> | undefined,
  ): Promise<ReceivedResponse> {
    const { request, options } = await this.prepare(message, scope, saves[0]);
    if (message.steps) socketScopes.set(this.attempt, scope);
    const carry = message.steps ? await this.conversation(message.steps, options) : transfer;
    await depart(request);
    const response = await this.transmit(carry, request, options);
    if (saves.length > 1) await this.saveCopies(response, saves.slice(1));
    return response;
  }

  private get isWatched(): boolean {
    return this.run.options.keepSocketsOpen === true && !this.attempt.isPrerequisite;
  }

  private async prepare(
    message: PreparedMessage,
    scope: Scope,
    save: SaveTarget | undefined,
  ): Promise<{ request: OutgoingRequest; options: TransferOptions }> {
    const { state, options: chosen } = this.run;
    const { node } = this.step;
    const connection = await resolveConnection(node, message.request.url, scope, chosen);
    const demands = node.directives.length > 0 ? await demandsOf(node, scope) : undefined;
    const { request, authenticator } = await authorize(message.request, state.secrets);
    this.request = request;
    const cookies = connection.usesCookies ? await state.cookieJar(chosen.environment) : undefined;
    return { request, options: this.optionsOf(connection, demands, { save, cookies, authenticator }) };
  }

  private optionsOf(
    connection: Connection,
    demands: Demands | undefined,
    { save, cookies, authenticator }: Pick<TransferOptions, 'save' | 'cookies' | 'authenticator'>,
  ): TransferOptions {
    const { run, attempt } = this;
    const stopping = run.options.offersStop && !this.isWatched ? new AbortController() : undefined;
    // Members added after a spread take a slow path in V8, which shows in a run of thousands.
    return Object.assign(sendOptionsOf(connection, this.step.context, run.options.signal), {
      save,
      cookies,
      authenticator,
      sha256: demands?.sha256,
      stopAfter: demands?.stopAfter,
      stopSignal: stopping?.signal,
      outletFor: attempt.isPrerequisite ? undefined : run.options.outletFor,
      onNote: this.onNote,
      onProgress: (progress: Progress) => void run.ledger.emit({ type: 'progress', attempt, progress }),
      onResponse: (response: ReceivedResponse) => void run.ledger.emit({ type: 'response', attempt, response }),
      onLongStream: () => this.tellOfStream(demands?.stopAfter, stopping),
    });
  }

  private async conversation(steps: readonly SocketStep[], { save }: TransferOptions): Promise<typeof transfer> {
    if (save) throw new InputError('`>>` is not supported for a WebSocket. Save its log from the response panel.');
    const { converse } = await import('../websocket/converse');
    return (transport, request, options) =>
      converse(transport, request, { ...options, steps, keepOpen: this.isWatched });
  }

  private async transmit(
    carry: typeof transfer,
    request: OutgoingRequest,
    options: TransferOptions,
  ): Promise<ReceivedResponse> {
    const { rateLimit, ledger, state } = this.run;
    if (rateLimit) await rateLimit.take(options.signal);
    throwIfCancelled(options.signal);
    await ledger.emit({ type: 'sending', attempt: this.attempt, request, warnings: this.warnings });
    const started = monotonicNow();
    const { response, error } = (this.transferred = await carry(state.transport, request, options));
    this.durationMs = monotonicNow() - started;
    if (response?.saved) state.savedFiles.add(response.saved.path);
    if (error || !response) throw error ?? new TransferError('No response arrived.');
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
async function demandsOf(node: RequestNode, scope: Scope): Promise<Demands> {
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
