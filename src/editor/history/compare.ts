import * as vscode from 'vscode';
import type { ReceivedResponse } from '../../body/response';
import type { HistoryEntry } from '../../history/entry';
import { HistoryError, responseWithBody } from '../../history/read-entry';
import { keyTest } from '../../history/recorded-request';
import { Mask } from '../../prepare/mask';
import type { Attempt, RequestResult } from '../../run/events';
import { ResponseEditors } from '../panel/response-editors';
import { plainText } from '../plain-text';
import type { Services } from '../services';
import type { StoredRecords } from './stored-records';
import { entryItem, timeOf } from './view';

interface Side {
  readonly attempt: Attempt;
  readonly response: ReceivedResponse;
}

interface Choice extends vscode.QuickPickItem {
  readonly entry?: HistoryEntry;
  readonly sendIn?: string;
}

/** Asks what to compare a response with, and opens the two in the diff editor. */
export class Comparison {
  private readonly editors = new ResponseEditors();

  constructor(
    private readonly services: Services,
    private readonly records: StoredRecords,
  ) {
    services.context.subscriptions.push(this.editors);
  }

  async offer(side: Side): Promise<void> {
    const choices = await this.choicesFor(side.attempt);
    if (choices.length === 0) throw new HistoryError('The history has no other response to compare this one with.');
    const choice = await vscode.window.showQuickPick(choices, {
      placeHolder: 'Compare the response with…',
      matchOnDescription: true,
      matchOnDetail: true,
    });
    if (choice?.entry) {
      const opened = await this.records.open(choice.entry);
      await this.show(side, { attempt: opened.result.attempt, response: responseWithBody(opened) });
    } else if (choice?.sendIn !== undefined) {
      await this.sendAndShow(side, choice.sendIn);
    }
  }

  private async choicesFor(attempt: Attempt): Promise<Choice[]> {
    const { source, environment, startedAt } = attempt;
    const key = new Mask(attempt, { revealsSecrets: false }).url(source.key);
    const isSameRequest = (entry: HistoryEntry): boolean =>
      this.records.wasSentFor(entry, source) ||
      (entry.source.file === source.file &&
        (entry.source.key === key || keyTest(entry.source.key, source.text)(source.key)));
    await this.records.settled();
    const entries = (await this.records.list()).filter(
      (entry) => entry.status !== undefined && !(isSameRequest(entry) && entry.startedAt === startedAt),
    );
    const latestIn = (name: string | undefined, before = Infinity): HistoryEntry | undefined =>
      entries.find((entry) => isSameRequest(entry) && entry.environment === name && entry.startedAt < before);
    const stored = (label: string, entry: HistoryEntry | undefined): Choice[] =>
      entry ? [{ entry, label, description: entryItem(entry).description }] : [];
    const others = (await this.services.environments.names(source.file).catch(() => [])).filter(
      (name) => name !== environment,
    );
    const section = (label: string, choices: Choice[]): Choice[] =>
      choices.length > 0 ? [{ label, kind: vscode.QuickPickItemKind.Separator }, ...choices] : [];
    return [
      ...stored('$(history) Previous response', latestIn(environment, startedAt)),
      ...section(
        'Other environments',
        others.flatMap((name) => [
          ...stored(`$(server-environment) Last response in ${plainText(name)}`, latestIn(name)),
          { label: `$(play) Send in ${plainText(name)} now`, description: source.method, sendIn: name },
        ]),
      ),
      ...section('History', entries.map(entryItem)),
    ];
  }

  private async sendAndShow(side: Side, environment: string): Promise<void> {
    let result: RequestResult | undefined;
    let release: (() => void) | undefined;
    try {
      await this.services.sender.sendAgain(side.attempt.source, {
        environment: { name: environment },
        show: false,
        listener: (event) => {
          if (event.type !== 'finish' || event.attempt.isPrerequisite) return;
          release?.();
          result = event.result;
          release = result.response?.body.hold();
        },
      });
      if (result?.response?.body.state === 'whole')
        await this.show(side, { attempt: result.attempt, response: result.response });
      else if (result && result.outcome !== 'cancelled') await this.services.responses.show(result);
    } finally {
      release?.();
    }
  }

  /** The earlier one goes on the left. */
  private show(one: Side, other: Side): Promise<void> {
    const [left, right] = one.attempt.startedAt <= other.attempt.startedAt ? [one, other] : [other, one];
    const describe = ({ attempt, response }: Side): string =>
      [response.status, attempt.environment, timeOf(attempt.startedAt)].filter(Boolean).join(' ');
    return this.editors.compare(left.response, right.response, `${describe(left)} ↔ ${describe(right)}`);
  }
}
