import * as vscode from 'vscode';
import { diskFault } from '../../body/errors';
import { attemptIdOf, type HistoryEntry } from '../../history/entry';
import type { OpenedEntry } from '../../history/read-entry';
import { recordOf } from '../../history/record-name';
import { findRecorded } from '../../history/recorded-request';
import { Recorder } from '../../history/recorder';
import { HistoryStore, type HistoryLimits } from '../../history/store';
import type { RequestResult, RequestSource } from '../../run/events';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import { showFailure } from '../commands';
import { plainText } from '../plain-text';
import type { RequestIds } from '../results/request-ids';
import type { FinishedStatus } from '../results/status';
import type { Bookmarks } from './bookmarks';

const MOST_IDS = 10_000;

export interface RecordsHost {
  readonly context: vscode.ExtensionContext;
  readonly folder: string;
  readonly ids: RequestIds;
  readonly bookmarks: Bookmarks;
  parse(file: string): Promise<HttpDocument>;
  onChange(): void;
  /** Without a record, all were deleted. */
  onDelete(record?: string): void;
}

export interface EarlierResult {
  readonly request: RequestNode;
  readonly environment: string | undefined;
  readonly status: FinishedStatus;
  readonly record: string;
}

export function recordOfEntry(entry: HistoryEntry): string {
  return recordOf({ startedAt: entry.startedAt, id: attemptIdOf(entry) });
}

/** The workspace's history on disk, and which request each entry belongs to. */
export class StoredRecords {
  private readonly store: HistoryStore;
  private readonly recorder: Recorder;
  /** By record, for what this window has sent. */
  private readonly sent = new Map<string, Pick<RequestSource, 'requestId' | 'overrides'>>();

  constructor(private readonly host: RecordsHost) {
    const onChange = (): void => host.onChange();
    let hasWarned = false;
    const onFailure = (error: unknown): void => {
      if (!hasWarned)
        void vscode.window.showWarningMessage(plainText(`Reqline could not add to its history: ${diskFault(error)}.`));
      hasWarned = true;
    };
    this.store = new HistoryStore(host.folder);
    this.recorder = new Recorder(this.store, { limits: () => this.limits(), onChange, onFailure });
    host.context.subscriptions.push(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('reqline.history')) this.store.trim(this.limits()).then(onChange, showFailure);
      }),
    );
  }

  record(result: RequestResult, sentAt: number | undefined): void {
    const { requestId, overrides } = result.attempt.source;
    this.sent.set(recordOf(result.attempt), { requestId, overrides });
    for (const oldest of this.sent.keys()) {
      if (this.sent.size <= MOST_IDS) break;
      this.sent.delete(oldest);
    }
    this.recorder.record(result, sentAt);
  }

  settled(): Promise<void> {
    return this.recorder.settled();
  }

  list(): Promise<HistoryEntry[]> {
    return this.store.list();
  }

  /** Its source has the id of the request that it belongs to, if that can be told. */
  async open(entry: HistoryEntry): Promise<OpenedEntry> {
    const opened = await this.store.open(entry);
    const { attempt } = opened.result;
    const sent = this.sent.get(recordOf(attempt));
    const requestId = sent?.requestId ?? (await this.requestIdOf(attempt.source));
    const source = { ...attempt.source, ...sent, requestId };
    return { ...opened, result: { ...opened.result, attempt: { ...attempt, source } } };
  }

  /** Known only for what this window has sent. */
  wasSentFor(entry: HistoryEntry, { requestId }: RequestSource): boolean {
    return requestId !== undefined && this.sent.get(recordOfEntry(entry))?.requestId === requestId;
  }

  async resultOf(record: string): Promise<RequestResult | undefined> {
    await this.settled();
    const entry = (await this.list()).find((other) => recordOfEntry(other) === record);
    return entry && (await this.open(entry)).result;
  }

  /** What other windows, and this one before it was reloaded, got for the requests of a file. Newest first. */
  async earlierResultsIn(file: string, document: HttpDocument): Promise<EarlierResult[]> {
    const results: EarlierResult[] = [];
    for (const entry of await this.list()) {
      const record = recordOfEntry(entry);
      if (entry.source.file !== file || this.sent.has(record)) continue;
      const details = await this.store.details(entry).catch(() => undefined);
      const request = details && recordedIn(document, { ...entry.source, text: details.text });
      const { outcome, status, durationMs, environment } = entry;
      const statusText = details?.response?.statusText;
      if (request)
        results.push({ request, environment, record, status: { state: outcome, status, statusText, durationMs } });
    }
    return results;
  }

  async delete(entry: HistoryEntry): Promise<void> {
    await this.store.delete(entry).finally(() => this.host.onChange());
    this.host.onDelete(recordOfEntry(entry));
  }

  async clear(): Promise<void> {
    await this.settled();
    await this.store.clear().finally(() => this.host.onChange());
    this.host.onDelete();
  }

  private async requestIdOf(source: RequestSource): Promise<string | undefined> {
    const document = await this.host.parse(source.file).catch(() => undefined);
    const request = document && recordedIn(document, source);
    return request && this.host.ids.idOf(source.file, document, request);
  }

  private limits(): HistoryLimits {
    const settings = vscode.workspace.getConfiguration('reqline.history');
    const { pinned } = this.host.bookmarks;
    return {
      entries: Math.max(settings.get('maxEntries', 0), 0),
      bytes: settings.get('maxMegabytes', 0) * 1_000_000,
      spares: (entry) => pinned.includes(recordOfEntry(entry)),
    };
  }
}

function recordedIn(document: HttpDocument, source: RequestSource): RequestNode | undefined {
  try {
    return findRecorded(document, source);
  } catch {
    // Several requests fit. Sending the entry again says so.
    return undefined;
  }
}
