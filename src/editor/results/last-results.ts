import * as vscode from 'vscode';
import { recordOf } from '../../history/record-name';
import type { RequestResult } from '../../run/events';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import type { ExchangeState } from '../panel/exchange-state';
import type { RequestResults, Services } from '../services';
import { KeptResults } from './kept-results';
import type { FinishedStatus, RequestStatus } from './status';

interface Last {
  readonly status: FinishedStatus;
  readonly record: string;
}

type Dependencies = Pick<Services, 'context' | 'environments' | 'ids' | 'records' | 'sender' | 'responses'>;

/** The last result of each request in each environment: from this window's sends, or else from the history. */
export class LastResults implements RequestResults {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly lasts = new Map<string, Last>();
  /** These need no history, and are not masked. */
  private readonly kept = new KeptResults();
  private readonly recalledFiles = new Set<string>();

  constructor(private readonly services: Dependencies) {
    const { context, sender, records } = services;
    context.subscriptions.push(
      this.changes,
      this.kept,
      sender.onExchange(({ type, state }) => {
        if (state.result) this.keep(state.result, state.wasCalledOff);
        if (type === 'start' || type === 'finish') this.changes.fire();
      }),
      records.onDidDelete((record) => this.forget(record)),
    );
  }

  statusOf(file: string, document: HttpDocument, request: RequestNode): RequestStatus | undefined {
    const { ids, environments } = this.services;
    const id = ids.idOf(file, document, request);
    if (!this.recalledFiles.has(file)) this.recall(file, document);
    return this.flightOf(id) ? { state: 'sending' } : this.lasts.get(slotOf(id, environments.of(file)))?.status;
  }

  async show(file: string, requestId: string): Promise<boolean> {
    const { environments, records, responses } = this.services;
    const slot = slotOf(requestId, environments.of(file));
    const last = this.lasts.get(slot);
    const atHand = (): ExchangeState | RequestResult | undefined => this.flightOf(requestId) ?? this.kept.get(slot);
    const recorded = last && !atHand() ? await (await records.load()).resultOf(last.record) : undefined;
    // It may have been sent again while the history was being read.
    const shown = atHand() ?? recorded;
    if (shown) await responses.show(shown);
    return shown !== undefined;
  }

  private flightOf(requestId: string): ExchangeState | undefined {
    return this.services.sender.inFlight.findLast(({ attempt }) => attempt.source.requestId === requestId);
  }

  private keep(result: RequestResult, wasCalledOff: boolean): void {
    const { attempt, outcome, response, durationMs } = result;
    if (attempt.source.requestId === undefined) return;
    const slot = slotOf(attempt.source.requestId, attempt.environment);
    // Of two sends that overlap, the later counts, whichever is answered first.
    if ((this.kept.get(slot)?.attempt.id ?? -Infinity) > attempt.id) return;
    // Passing over a request, or calling it off, does not take its response away.
    if ((outcome === 'skipped' || wasCalledOff) && this.lasts.get(slot)?.status.status !== undefined) return;
    const status = { state: outcome, status: response?.status, statusText: response?.statusText, durationMs };
    this.lasts.set(slot, { status, record: recordOf(attempt) });
    this.kept.keep(slot, result);
  }

  private forget(record: string | undefined): void {
    for (const [slot, last] of this.lasts) {
      if (record !== undefined && last.record !== record) continue;
      this.lasts.delete(slot);
      this.kept.drop(slot);
    }
    this.changes.fire();
  }

  private recall(file: string, document: HttpDocument): void {
    const { ids, records } = this.services;
    this.recalledFiles.add(file);
    if (!records.hadEntries) return;
    const recalling = async (): Promise<void> => {
      for (const { request, environment, ...last } of await (await records.load()).earlierResultsIn(file, document)) {
        const id = ids.idOf(file, document, request);
        const slot = slotOf(id, environment);
        ids.noteSent(id, file);
        if (!this.lasts.has(slot)) this.lasts.set(slot, last);
      }
      this.changes.fire();
    };
    // The History view says why it cannot be read.
    recalling().catch(() => undefined);
  }
}

function slotOf(requestId: string, environment: string | undefined): string {
  return `${requestId}\n${environment ?? ''}`;
}
