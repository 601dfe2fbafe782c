import * as vscode from 'vscode';
import { requestAt } from '../syntax/locate';
import { isRequestRef } from './anchors';
import { chosenRequest } from './chosen-request';
import { registerCommand } from './commands';
import { requestEditor } from './cursor-request';
import type { Services } from './services';

export function registerSendCommands(services: Services): void {
  const { context, documents, ids, results, sender } = services;
  const idAtCursor = (): string | undefined => {
    const editor = requestEditor();
    if (!editor) return undefined;
    const document = documents.parse(editor.document);
    const request = requestAt(document, editor.document.offsetAt(editor.selection.active));
    return request && ids.idOf(documents.fileOf(editor.document.uri), document, request);
  };

  // From the editor's menu the argument is the document's URI.
  registerCommand(context, 'send', async (argument?: unknown) => {
    const chosen = await chosenRequest(services, argument);
    if (isRequestRef(argument) && sender.isDoubleClick(argument.requestId)) return;
    await sender.sendRequest(chosen);
  });
  registerCommand(context, 'repeat', () => sender.repeat());
  registerCommand(context, 'cancel', (argument?: unknown) => {
    const wanted = isRequestRef(argument) ? argument.requestId : idAtCursor();
    const own = sender.inFlight.filter(({ attempt }) => wanted !== undefined && attempt.source.requestId === wanted);
    for (const { attempt } of own.length > 0 || isRequestRef(argument) ? own : sender.inFlight.slice(-1))
      sender.cancel(attempt);
  });
  registerCommand(context, 'showResponse', async (argument?: unknown) => {
    const { target, request } = await chosenRequest(services, argument);
    const requestId = isRequestRef(argument) ? argument.requestId : ids.idOf(target.file, target.document, request);
    if (!(await results.show(target.file, requestId)))
      void vscode.window.showInformationMessage('No response of this request is kept. Send it to get one.');
  });
  registerCommand(context, 'sendAndSave', async (argument?: unknown) => {
    const chosen = await chosenRequest(services, argument);
    const ref = services.anchors.refTo(chosen.text, chosen.target.document, chosen.request);
    const saveTo = await (await import('./save-dialog')).askSaveTarget(services, chosen);
    if (saveTo) await sender.sendRequest(await chosenRequest(services, ref), { saveTo });
  });
  registerCommand(context, 'runAll', async (uri?: unknown, runLine?: number) => {
    const line = typeof runLine === 'number' ? runLine : undefined;
    if (uri instanceof vscode.Uri && sender.isDoubleClick(`${uri.toString()} ${line}`)) return;
    await (await import('./run-many')).runDocument(services, uri instanceof vscode.Uri ? uri : undefined, line);
  });
  registerCommand(context, 'runPaths', async (clicked: vscode.Uri, selected?: vscode.Uri[]) =>
    (await import('./run-many')).runPaths(services, selected?.length ? selected : [clicked]),
  );
}
