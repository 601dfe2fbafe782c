import path from 'node:path';
import * as vscode from 'vscode';
import { diskFault } from '../../body/errors';
import type { ReceivedResponse } from '../../body/response';
import type { HistoryEntry } from '../../history/entry';
import { HistoryError, responseWithBody, type OpenedEntry } from '../../history/read-entry';
import { Recorder } from '../../history/recorder';
import { HistoryStore, type HistoryLimits } from '../../history/store';
import type { RequestResult } from '../../run/events';
import { showFailure } from '../commands';
import { plainText } from '../plain-text';
import type { Services } from '../services';
import type { Comparison } from './compare';
import { entryItem } from './view';

function limits(): HistoryLimits {
  const settings = vscode.workspace.getConfiguration('reqline.history');
  return { entries: Math.max(settings.get('maxEntries', 0), 0), bytes: settings.get('maxMegabytes', 0) * 1_000_000 };
}

/** The workspace's history, and what the user can do with it. */
export class WorkspaceHistory {
  readonly recorder: Recorder;
  private readonly store: HistoryStore;
  private comparison?: Promise<Comparison>;

  constructor(
    private readonly services: Services,
    private readonly onChange: () => void,
  ) {
    const { storageUri, globalStorageUri, subscriptions } = services.context;
    this.store = new HistoryStore(path.join((storageUri ?? globalStorageUri).fsPath, 'history'));
    let hasWarned = false;
    const onFailure = (error: unknown): void => {
      if (!hasWarned)
        void vscode.window.showWarningMessage(plainText(`Reqline could not add to its history: ${diskFault(error)}.`));
      hasWarned = true;
    };
    this.recorder = new Recorder(this.store, { limits, onChange, onFailure });
    subscriptions.push(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('reqline.history')) this.store.trim(limits()).then(onChange, showFailure);
      }),
    );
  }

  list(): Promise<HistoryEntry[]> {
    return this.store.list();
  }

  open(entry: HistoryEntry): Promise<OpenedEntry> {
    return this.store.open(entry);
  }

  async show(entry: HistoryEntry): Promise<void> {
    await this.services.responses.show((await this.open(entry)).result);
  }

  async sendAgain(entry: HistoryEntry): Promise<void> {
    const { source } = (await this.open(entry)).result.attempt;
    await this.services.sender.sendAgain(source, { environment: { name: entry.environment } });
  }

  async save(entry: HistoryEntry): Promise<void> {
    const opened = await this.open(entry);
    const response = responseWithBody(opened);
    if (opened.caveat && !(await vscode.window.showWarningMessage(opened.caveat.text, { modal: true }, 'Save anyway')))
      return;
    await (await import('../panel/save-response')).saveResponse(response, entry.source.file, 'body');
  }

  async pick(): Promise<void> {
    await this.recorder.settled();
    const items = (await this.list()).map(entryItem);
    if (items.length === 0) throw new HistoryError('The history is empty. Requests that you send are listed in it.');
    const choice = await vscode.window.showQuickPick(items, {
      placeHolder: 'Open a response from the history',
      matchOnDescription: true,
      matchOnDetail: true,
    });
    if (choice) await this.show(choice.entry);
  }

  async clear(): Promise<void> {
    const question = 'Delete all requests and responses from the history of this workspace?';
    if (!(await vscode.window.showWarningMessage(question, { modal: true }, 'Clear history'))) return;
    await this.recorder.settled();
    await this.store.clear().finally(this.onChange);
  }

  async compare(entry: HistoryEntry): Promise<void> {
    const opened = await this.open(entry);
    await this.compareResult(opened.result, responseWithBody(opened));
  }

  async compareShown(): Promise<void> {
    const result = this.services.responses.current();
    if (!result?.response) throw new HistoryError('There is no finished response to compare. Send a request first.');
    await this.compareResult(result, result.response);
  }

  private async compareResult({ attempt }: RequestResult, response: ReceivedResponse): Promise<void> {
    const release = response.body.hold();
    try {
      this.comparison ??= import('./compare').then(
        ({ Comparison }) => new Comparison(this.services, this.store, this.recorder),
      );
      await (await this.comparison).offer({ attempt, response });
    } finally {
      release();
    }
  }
}
