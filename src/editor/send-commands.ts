import * as vscode from 'vscode';
import { InputError } from '../errors';
import { requestAt } from '../syntax/locate';
import { anchorOf, type Anchor } from './anchors';
import { registerCommand } from './commands';
import { requestAtCursor, requestEditor } from './cursor-request';
import type { EditorSender } from './sender';
import type { Services } from './services';

/** From a lens the argument is an anchor; from a menu it is the document's URI. */
function isAnchor(argument: unknown): argument is Anchor {
  return typeof argument === 'object' && argument !== null && 'key' in argument;
}

export function registerSendCommands(services: Services, sender: EditorSender): void {
  const { context, documents } = services;
  const cursorAnchor = (): Anchor => {
    const { text, request } = requestAtCursor(documents);
    return anchorOf(text, request);
  };

  registerCommand(context, 'send', async (argument?: unknown) => {
    if (!(await sender.sendAt(isAnchor(argument) ? argument : cursorAnchor())))
      throw new InputError('That request is no longer in the file.');
  });
  registerCommand(context, 'repeat', async () => {
    if (!sender.lastSource) throw new InputError('No request has been sent yet.');
    await sender.sendAgain(sender.lastSource);
  });
  registerCommand(context, 'cancel', (argument?: unknown) => {
    const editor = requestEditor();
    const underCursor =
      editor && requestAt(documents.parse(editor.document), editor.document.offsetAt(editor.selection.active));
    const wanted = isAnchor(argument) ? argument : underCursor && anchorOf(editor.document, underCursor);
    const own = sender.inFlight.filter(
      ({ source }) => wanted && source.file === documents.fileOf(wanted.uri) && source.key === wanted.key,
    );
    for (const attempt of own.length > 0 || isAnchor(argument) ? own : sender.inFlight.slice(-1))
      sender.cancel(attempt);
  });
  registerCommand(context, 'sendAndSave', async () => {
    const anchor = cursorAnchor();
    const saveTo = await (await import('./save-dialog')).askSaveTarget(services, requestAtCursor(documents));
    if (saveTo) await sender.sendAt(anchor, { saveTo });
  });
  registerCommand(context, 'runAll', async (uri?: unknown, runLine?: number) =>
    (await import('./run-many')).runDocument(
      services,
      uri instanceof vscode.Uri ? uri : undefined,
      typeof runLine === 'number' ? runLine : undefined,
    ),
  );
  registerCommand(context, 'runPaths', async (clicked: vscode.Uri, selected?: vscode.Uri[]) =>
    (await import('./run-many')).runPaths(services, selected?.length ? selected : [clicked]),
  );
}
