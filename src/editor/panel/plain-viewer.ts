import * as vscode from 'vscode';
import type { RequestResult } from '../../run/events';
import { warningText } from '../../warning-text';
import { showFailure } from '../commands';
import { messageText, plainText } from '../plain-text';
import type { Sender } from '../services';
import type { ExchangeState } from './exchange-state';
import type { ResponseEditors } from './response-editors';
import { remedyLabel } from './screen';

/** Shows finished exchanges without a webview: the response in an editor, a failure as a notification. */
export class PlainViewer {
  state: ExchangeState | undefined;
  private release: (() => void) | undefined;

  constructor(
    private readonly sender: Sender,
    private readonly loadEditors: () => Promise<ResponseEditors>,
  ) {}

  show(state: ExchangeState): void {
    const release = state.hold();
    this.clear();
    Object.assign(this, { state, release });
    const { result, response } = state;
    if (!result) return;
    this.report(state, result).catch(showFailure);
    if (response && !response.saved) {
      this.loadEditors()
        .then((editors) => (this.state === state ? editors.showWhole(response) : undefined))
        .catch(showFailure);
    }
  }

  clear(): void {
    this.release?.();
    this.state = this.release = undefined;
  }

  private async report({ attempt, asked, response }: ExchangeState, result: RequestResult): Promise<void> {
    const { error, skipReason, checks, warnings = [] } = result;
    const text = (message: string): string => messageText(attempt.secrets.mask(message));
    const failed = checks.filter((check) => !check.passed).map((check) => check.name);
    const news = response?.saved ? `Saved to ${response.saved.path} (SHA-256 ${response.saved.sha256}).` : skipReason;
    if (news) void vscode.window.showInformationMessage(text(news));
    if (warnings.length > 0) void vscode.window.showWarningMessage(text(warnings.map(warningText).join(' ')));
    if (failed.length > 0)
      void vscode.window.showWarningMessage(plainText(attempt.secrets.mask(`Failed: ${failed.join('; ')}`)));
    if (!error || error.kind === 'cancelled') return;
    const offers = error.remedies.map((remedy) => ({ title: remedyLabel(remedy), remedy }));
    const chosen = await vscode.window.showErrorMessage(text(error.message), ...offers);
    if (chosen) await this.sender.applyRemedy(chosen.remedy, asked);
  }
}
