import * as vscode from 'vscode';
import type { ReceivedResponse } from '../../body/response';
import type { RunEvent } from '../../run/events';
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
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: (panel) => withPanels(undefined, (loaded) => loaded.restore(panel)),
    }),
  );
  for (const [name, run] of Object.entries(COMMANDS))
    registerCommand(services.context, name, () => withPanels(undefined, run));
  return {
    follow: (event) => void withPanels(responseIn(event), (loaded) => loaded.follow(event)),
    show: (result) => withPanels(result.response, (loaded) => loaded.showResult(result)),
    current: () => panels?.current()?.result,
  };
}

function responseIn(event: RunEvent): ReceivedResponse | undefined {
  if (event.type === 'response') return event.response;
  return event.type === 'finish' ? event.result.response : undefined;
}
