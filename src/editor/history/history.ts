import * as vscode from 'vscode';
import type { ReceivedResponse } from '../../body/response';
import type { HistoryEntry } from '../../history/entry';
import { HistoryError, responseWithBody } from '../../history/read-entry';
import { recordOf } from '../../history/record-name';
import type { Attempt, RequestResult } from '../../run/events';
import type { Services } from '../services';
import type { Comparison } from './compare';
import type { StoredRecords } from './stored-records';
import { entryItem } from './view';

/** What the user can do with the workspace's history. */
export class WorkspaceHistory {
  private comparison?: Promise<Comparison>;

  constructor(
    private readonly services: Services,
    private readonly records: StoredRecords,
  ) {}

  async showRecorded(attempt: Attempt): Promise<void> {
    const result = await this.records.resultOf(recordOf(attempt));
    if (result) await this.services.responses.show(result);
  }

  async show(entry: HistoryEntry): Promise<void> {
    await this.services.responses.show((await this.records.open(entry)).result);
  }

  async sendAgain(entry: HistoryEntry): Promise<void> {
    if (this.services.sender.isDoubleClick(entry.id)) return;
    const { source } = (await this.records.open(entry)).result.attempt;
    await this.services.sender.sendAgain(source, { environment: { name: entry.environment } });
  }

  async save(entry: HistoryEntry): Promise<void> {
    const opened = await this.records.open(entry);
    const response = responseWithBody(opened);
    if (opened.caveat && !(await vscode.window.showWarningMessage(opened.caveat.text, { modal: true }, 'Save anyway')))
      return;
    await (await import('../panel/save-response')).saveResponse(response, entry.source.file, 'body');
  }

  async pick(): Promise<void> {
    await this.records.settled();
    const items = (await this.records.list()).map(entryItem);
    if (items.length === 0) throw new HistoryError('The history is empty. Requests that you send are listed in it.');
    const choice = await vscode.window.showQuickPick(items, {
      placeHolder: 'Open a response from the history',
      matchOnDescription: true,
      matchOnDetail: true,
    });
    if (choice) await this.show(choice.entry);
  }

  delete(entry: HistoryEntry): Promise<void> {
    return this.records.delete(entry);
  }

  async clear(): Promise<void> {
    const question = 'Delete all requests and responses from the history of this workspace?';
    if (!(await vscode.window.showWarningMessage(question, { modal: true }, 'Clear history'))) return;
    await this.records.clear();
  }

  async compare(entry: HistoryEntry): Promise<void> {
    const opened = await this.records.open(entry);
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
      this.comparison ??= import('./compare').then(({ Comparison }) => new Comparison(this.services, this.records));
      await (await this.comparison).offer({ attempt, response });
    } finally {
      release();
    }
  }
}
