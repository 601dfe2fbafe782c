import * as vscode from 'vscode';
import type { ReceivedResponse } from '../../body/response';
import type { BodyAction } from '../../panel/body-state';
import type { BodyPresenter } from './body-presenter';
import { copy } from './clipboard';
import { ResponseEditors } from './response-editors';

interface ShownBody {
  readonly response: ReceivedResponse | undefined;
  readonly presenter: BodyPresenter;
  readonly viewColumn: vscode.ViewColumn | undefined;
}

let editors: ResponseEditors | undefined;

export async function actOnBody(
  { subscriptions }: vscode.ExtensionContext,
  { response, presenter, viewColumn }: ShownBody,
  action: BodyAction,
): Promise<void> {
  if (action.name === 'copyType') {
    const progress = { location: vscode.ProgressLocation.Window, title: 'Working out the type' };
    return copy(await vscode.window.withProgress(progress, () => presenter.typeText(action.notation)));
  }
  if (!editors) subscriptions.push((editors = new ResponseEditors()));
  if (response) await editors.openPdf(response, viewColumn);
}
