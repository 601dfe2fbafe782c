import * as vscode from 'vscode';
import type { ReceivedResponse } from '../../body/response';
import { InputError } from '../../errors';
import type { ShownEntry } from '../../panel/messages';
import { registerCommand } from '../commands';
import type { ResponseViews } from '../services';
import type { PanelServices } from './panel-services';
import type { Panels } from './panels';
import { VIEW_TYPE } from './view-type';

const COMMANDS: Record<string, (panels: Panels) => unknown> = {
  saveResponseBody: (panels) => panels.run('saveBody'),
  saveFullResponse: (panels) => panels.run('saveFull'),
  openResponseInEditor: (panels) => panels.run('openInEditor'),
  pinResponse: (panels) => panels.run('pin'),
  focusResponse: (panels) => panels.focus('content'),
  findInResponse: (panels) => panels.focus('find'),
};

/** The panel's code loads with the first response. */
export function createResponseViews(services: PanelServices): ResponseViews {
  const { subscriptions } = services.context;
  let panels: Panels | undefined;
  let loading: Promise<Panels> | undefined;
  const load = (): Promise<Panels> =>
    (loading ??= import('./panels').then(({ Panels }) => {
      panels = new Panels(services);
      subscriptions.push(panels);
      return panels;
    }));
  /** Keeps the body alive while the code loads. Calls are served in the order in which they were made. */
  const withPanels = async (
    response: ReceivedResponse | undefined,
    use: (panels: Panels) => unknown,
  ): Promise<void> => {
    const release = response?.body.hold();
    try {
      await use(await load());
    } finally {
      release?.();
    }
  };

  subscriptions.push(
    services.sender.onExchange((event) => {
      if (event.isShown || loading) void withPanels(event.state.response, (loaded) => loaded.follow(event));
    }),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: (panel, state?: { shown?: ShownEntry }) =>
        withPanels(undefined, (loaded) => loaded.restore(panel, state?.shown)),
    }),
  );
  for (const [name, run] of Object.entries(COMMANDS))
    registerCommand(services.context, name, () => withPanels(undefined, run));
  registerCommand(services.context, 'onShownRequest', (name: string) =>
    withPanels(undefined, (loaded) => onShownRequest(loaded, name, services)),
  );
  return {
    show: (shown) => withPanels(shown.response, (loaded) => loaded.showOne(shown)),
    current: () => panels?.current()?.result,
  };
}

/** For keys that are pressed in the panel: runs a command on the request whose response it shows. */
async function onShownRequest(
  panels: Panels,
  name: string,
  { documents, anchors, sender }: PanelServices,
): Promise<unknown> {
  const state = panels.current();
  if (name === 'send') return panels.run('sendAgain');
  if (name === 'cancel' && state && !state.result) return panels.run('cancel');
  if (name === 'cancel' || !state) return vscode.commands.executeCommand(`reqline.${name}`);
  const { source } = state.asked;
  if (name === 'selectEnvironment')
    return vscode.commands.executeCommand(`reqline.${name}`, documents.uriOf(source.startedIn ?? source.file));
  const found = await sender.locate(source);
  if (!found) throw new InputError('That request is no longer in its file.');
  return vscode.commands.executeCommand(
    `reqline.${name}`,
    anchors.refTo(found.text, found.target.document, found.request),
  );
}
