import * as vscode from 'vscode';
import type { RowView } from '../../view/view-worker';
import { CancelledError, messageOf } from '../../errors';
import type { QuestionName, Questions, ToHost } from '../../panel/messages';
import type { BodyPresenter } from './body-presenter';
import { copy } from './clipboard';
import type { ExchangeState } from './exchange-state';
import { pickEncoding } from './pick-encoding';
import { toggle } from './preferences';
import type { PanelServices } from './panel-services';
import { revealLocation } from './request-file';
import type { ResponsePanel } from './response-panel';
import { sentRequestsOf } from './sent-requests';

type Answerers = {
  [Name in QuestionName]: (
    ...args: Parameters<Questions[Name]>
  ) => Promise<ReturnType<Questions[Name]>> | ReturnType<Questions[Name]>;
};

/** Does what a webview asks for, apart from the commands, which the palette has too. */
export async function serve(
  services: PanelServices,
  panel: ResponsePanel,
  message: Exclude<ToHost, { type: 'ready' | 'command' }>,
): Promise<void> {
  const { documents, sender } = services;
  switch (message.type) {
    case 'ask':
      return answer(services, panel, message);
    case 'choose':
      return panel.choose(message.choice);
    case 'bodyAction': {
      const { response } = stateOf(panel);
      const shown = { response, presenter: presenterOf(panel), viewColumn: panel.view.viewColumn };
      return (await import('./body-actions')).actOnBody(services.context, shown, message.action);
    }
    case 'pickEncoding': {
      const encoding = await pickEncoding();
      return encoding === undefined ? undefined : panel.choose({ encoding });
    }
    case 'toggle':
      return toggle(message.preference);
    case 'remedy': {
      const { asked, result } = stateOf(panel);
      const remedy = result?.error?.remedies[message.index];
      return remedy && sender.applyRemedy(remedy, asked);
    }
    case 'reveal':
      return revealLocation(documents, message.location);
    case 'revealSaved':
      return revealFile(stateOf(panel).response?.saved?.path);
    case 'copyText':
      return copy(message.text);
    case 'copyRange':
      return copy(
        await presenterOf(panel)
          .rowView(message.view)
          .ask({ name: 'text', args: [message.range] }),
      );
    case 'value':
      return (await import('./value-actions')).actOnValue(services, stateOf(panel), presenterOf(panel), message);
    case 'header':
      return (await import('./value-actions')).actOnHeader(services, stateOf(panel), message);
    case 'link':
      return (await import('./link-actions')).actOnLink(services, stateOf(panel), message);
  }
}

async function answer(
  services: PanelServices,
  panel: ResponsePanel,
  { id, name, args }: ToHost & { type: 'ask' },
): Promise<void> {
  const answerers: Answerers = {
    rows: (view, first) => presenterOf(panel).rows(view, first),
    describe: (view, row, column) => presenterOf(panel).describe(view, row, column),
    fold: (view, row) => rowsOf(view).ask({ name: 'fold', args: [row] }),
    outerFolds: (view) => rowsOf(view).ask({ name: 'outerFolds', args: [] }),
    find: (view, search, from, backwards) =>
      rowsOf(view).ask({ name: 'find', args: [search ?? undefined, from, backwards] }),
    marks: (view, first) => rowsOf(view).ask({ name: 'marks', args: [first] }),
    findInTexts: async (texts, search) => (await import('../../view/search-texts')).searchTexts(texts, search),
    landmarks: (view, rows) => rowsOf(view).ask({ name: 'landmarks', args: [rows] }),
    findBookmark: (view, bookmark) => rowsOf(view).ask({ name: 'findBookmark', args: [bookmark] }),
    bodyPiece: (view, start) => presenterOf(panel).piece(view, start),
    sentRequests: (revealsSecrets) => sentRequestsOf(stateOf(panel), revealsSecrets),
    sendMessage: async (text) => {
      const state = stateOf(panel);
      await (await import('./socket-messages')).sendTypedMessage(services, state, text);
    },
    tokenColours: async (themeId) => (await import('./theme')).coloursOfTheme(themeId),
  };
  const rowsOf = (view: number): RowView => presenterOf(panel).rowView(view);
  try {
    panel.post({ type: 'answer', id, answer: await (answerers[name] as (...all: unknown[]) => unknown)(...args) });
  } catch (error) {
    // A question about what is no longer shown gets an empty reason, which the webview does not display.
    panel.post({ type: 'answer', id, error: error instanceof CancelledError ? '' : messageOf(error) });
  }
}

async function revealFile(file: string | undefined): Promise<void> {
  if (file === undefined) return;
  const uri = vscode.Uri.file(file);
  if (vscode.workspace.getWorkspaceFolder(uri)) await vscode.commands.executeCommand('revealInExplorer', uri);
  else await vscode.commands.executeCommand(vscode.env.remoteName ? 'vscode.open' : 'revealFileInOS', uri);
}

function stateOf({ state }: ResponsePanel): ExchangeState {
  if (!state) throw new CancelledError();
  return state;
}

function presenterOf({ presenter }: ResponsePanel): BodyPresenter {
  if (!presenter) throw new CancelledError();
  return presenter;
}
