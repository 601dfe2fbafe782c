import * as vscode from 'vscode';
import { InputError } from '../../errors';
import { isRecordedAs, keyTest } from '../../history/recorded-request';
import { portableRequest } from '../../prepare/portable-request';
import { MASK } from '../../prepare/secrets';
import type { RequestSource } from '../../run/events';
import { parse } from '../../syntax/parser';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import { requestAtCursor } from '../cursor-request';
import { plainText } from '../plain-text';
import type { Services } from '../services';
import { createRequestFile } from './new-file';
import { showRequestFile } from '../columns';

interface Found {
  readonly document: HttpDocument;
  readonly request: RequestNode;
}

/** Appends a request from the history, or the one at the cursor, to a request file. */
export async function saveToCollection(services: Services, source: RequestSource | undefined): Promise<void> {
  const { document, request } = source ? await recorded(services, source) : atCursor(services);
  const uri = await pickFile(services);
  if (!uri) return;
  const text = await vscode.workspace.openTextDocument(uri);
  const block = portableRequest(document, request, services.documents.parse(text));
  const old = text.getText();
  const gap = old.trim() === '' || /\n\r?\n$/.test(old) ? '' : old.endsWith('\n') ? '\n' : '\n\n';
  const end = text.positionAt(old.length);
  const hadUnsavedChanges = text.isDirty;
  const edit = new vscode.WorkspaceEdit();
  edit.insert(uri, end, gap + block);
  if (!(await vscode.workspace.applyEdit(edit)))
    throw new InputError(`${vscode.workspace.asRelativePath(uri)} cannot be changed.`);
  if (!hadUnsavedChanges) await text.save();
  const line = end.line + gap.length;
  await showRequestFile(uri, { selection: new vscode.Range(line, 0, line, 0), preview: false });
  if (block.includes(MASK))
    void vscode.window.showWarningMessage(
      `The history had masked a secret in this request. Put a variable in the place of ${MASK}.`,
    );
}

function atCursor({ documents }: Services): Found {
  const { text, request } = requestAtCursor(documents);
  return { document: documents.parse(text), request };
}

/** The request as it was sent, below what its file holds now, so that its variables can be found. */
async function recorded(services: Services, source: RequestSource): Promise<Found> {
  const origin = await services.requestFiles.parse(services.documents.uriOf(source.file)).catch(() => undefined);
  const fits = keyTest(source.key, origin?.text ?? '');
  const [inFile, ...alike] = origin?.requests.filter(({ key }) => fits(key)) ?? [];
  // The file has the credentials that the history masked.
  if (origin && inFile && alike.length === 0 && isRecordedAs(origin, inFile, source))
    return { document: origin, request: inFile };
  const document = parse(`${origin?.text.slice(0, inFile?.start) ?? ''}\n\n###\n\n${source.text}`);
  const request = document.requests.at(-1);
  if (!request) throw new InputError('This entry holds no request.');
  return { document, request };
}

async function pickFile(services: Services): Promise<vscode.Uri | undefined> {
  const uris = await services.requestFiles.list();
  const items = [
    { label: '$(new-file) New request file…', uri: undefined },
    ...uris.map((uri) => ({ label: plainText(vscode.workspace.asRelativePath(uri)), uri })),
  ];
  const choice = await vscode.window.showQuickPick(items, { placeHolder: 'Add the request to…' });
  return choice && (choice.uri ?? createRequestFile());
}
