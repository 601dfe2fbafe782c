import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Services } from '../../../src/editor/services';
import { MASK } from '../../../src/prepare/secrets';
import { json, useServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { activate, openFiles, resetWorkspace } from '../support/host';

const run = <T>(command: string, ...args: unknown[]) => vscode.commands.executeCommand<T>(`vscode.${command}`, ...args);
const at = (document: vscode.TextDocument, text: string, shift = 0) =>
  document.positionAt(document.getText().lastIndexOf(text) + shift);
const hasProblems = (document: vscode.TextDocument, ...codes: string[]) =>
  eventually(() =>
    assert.deepEqual(
      vscode.languages.getDiagnostics(document.uri).map(({ code }) => code),
      codes,
    ),
  );

async function applyFix(document: vscode.TextDocument, title: RegExp) {
  const action = await eventually(async () => {
    const whole = new vscode.Range(0, 0, document.lineCount, 0);
    const actions = await run<vscode.CodeAction[]>('executeCodeActionProvider', document.uri, whole);
    return actions.find((one) => title.test(one.title)) ?? assert.fail(`no ${title}`);
  });
  assert.ok(await vscode.workspace.applyEdit(action.edit!));
  if (action.command) await vscode.commands.executeCommand(action.command.command, ...action.command.arguments!);
}

describe('language features in the editor', () => {
  const server = useServer({ login: (_, response) => json(response, '{"token": "t", "user": {}}') });
  let services: Services;
  before(async () => (services = await activate()));
  afterEach(async () => {
    await services.environments.select(undefined);
    await resetWorkspace();
  });

  it('update problems on typing, on the choice of environment, and on edits to it', async () => {
    const environments = '{"dev": {"id": 1}, "prod": {}}';
    const { folder, editor, document } = await openFiles({
      'a.http': 'GET a.b/{{i}}',
      'http-client.env.json': environments,
    });
    await hasProblems(document, 'undefined-variable');
    await editor.edit((edit) => edit.insert(at(document, '}}'), 'd'));
    await hasProblems(document);
    await services.environments.select('prod');
    await hasProblems(document, 'undefined-variable');

    const other = await vscode.workspace.openTextDocument(path.join(folder, 'http-client.env.json'));
    const edit = new vscode.WorkspaceEdit();
    edit.insert(other.uri, at(other, '{}', 1), '"id": 2');
    await vscode.workspace.applyEdit(edit);
    await hasProblems(document);
  });

  it("follow another file's script, and a file that is made by a fix", async () => {
    const { folder, document } = await openFiles({ 'a.http': 'POST a.b/{{later}}\n\n< ./body.txt', 'b.http': '' });
    await hasProblems(document, 'undefined-variable', 'missing-file');
    const edit = new vscode.WorkspaceEdit();
    const script = 'GET a.b\n\n> {% client.global.set("later", 1) %}';
    edit.insert(vscode.Uri.file(path.join(folder, 'b.http')), new vscode.Position(0, 0), script);
    await vscode.workspace.applyEdit(edit);
    await hasProblems(document, 'missing-file');
    await applyFix(document, /^Create/);
    await hasProblems(document);
  });

  it('move a secret into a saved private file, and mask it from then on', async () => {
    const secret = 'k9Qz7Lm2Vx8Rt4Wn6Yb1';
    const { folder, document } = await openFiles({ 'a.http': `GET a.b\nX-API-Key: ${secret}` });
    await applyFix(document, /^Move the secret/);
    assert.equal(document.getText(), 'GET a.b\nX-API-Key: {{apiKey}}');
    const saved = fs.readFileSync(path.join(folder, 'http-client.private.env.json'), 'utf8');
    assert.deepEqual(JSON.parse(saved), { $shared: { apiKey: secret } });
    await hasProblems(document);
    const [{ contents }] = await run<vscode.Hover[]>('executeHoverProvider', document.uri, at(document, 'apiKey'));
    const [value, link] = contents as vscode.MarkdownString[];
    assert.ok(value.value.includes(MASK) && !value.isTrusted && !(value.value + link.value).includes(secret));
  });

  it('complete the keys of the last response', async () => {
    const text = `# @name login\nGET ${server.base}/login\n\n###\nGET a.b/{{login.response.body.$.}}`;
    const { document } = await openFiles({ 'a.http': text });
    await services.sender.send([{ file: document.uri.fsPath, select: ({ name }) => !!name }], { show: false });
    const { items } = await run<vscode.CompletionList>(
      'executeCompletionItemProvider',
      document.uri,
      at(document, '}}'),
    );
    const keys = items.filter(({ kind }) => kind === vscode.CompletionItemKind.Field);
    assert.deepEqual(
      keys.map(({ insertText }) => insertText),
      ['.token}}', '.user'],
    );
  });

  it('find and rename a variable across files with mixed line ends', async () => {
    const { folder, document } = await openFiles({
      'a.http': 'GET {{base}}',
      'b.http': '# one\r\n# two\nGET {{base}}',
      'http-client.env.json': '\ufeff{"dev": {"base": "h"}}',
    });
    const position = at(document, 'base');
    const [definition] = await run<vscode.Location[]>('executeDefinitionProvider', document.uri, position);
    assert.equal((await vscode.workspace.openTextDocument(definition.uri)).getText(definition.range), 'base');
    await vscode.workspace.applyEdit(await run('executeDocumentRenameProvider', document.uri, position, 'origin'));
    const textOf = async (name: string) => (await vscode.workspace.openTextDocument(path.join(folder, name))).getText();
    assert.match(await textOf('b.http'), /GET \{\{origin\}\}$/);
    assert.equal(await textOf('http-client.env.json'), '{"dev": {"origin": "h"}}');
    assert.equal((await run<unknown[]>('executeReferenceProvider', document.uri, position)).length, 3);
  });

  it('give the outline, workspace symbols, folds, links and formatting', async () => {
    const { document } = await openFiles({ 'a.http': '###Upload a zebra\npost  a.b\n\n< b.txt', 'b.txt': '' });
    const [symbol] = await run<vscode.DocumentSymbol[]>('executeDocumentSymbolProvider', document.uri);
    assert.deepEqual([symbol.name, symbol.detail], ['Upload a zebra', 'POST a.b']);
    await eventually(async () =>
      assert.equal((await run<unknown[]>('executeWorkspaceSymbolProvider', 'zebra')).length, 1),
    );
    const [fold] = await run<vscode.FoldingRange[]>('executeFoldingRangeProvider', document.uri);
    assert.deepEqual([fold.start, fold.end], [0, 3]);
    const [link] = await run<vscode.DocumentLink[]>('executeLinkProvider', document.uri);
    assert.equal(path.basename(link.target!.fsPath), 'b.txt');
    const edit = new vscode.WorkspaceEdit();
    edit.set(
      document.uri,
      await run<vscode.TextEdit[]>('executeFormatDocumentProvider', document.uri, { tabSize: 2, insertSpaces: true }),
    );
    await vscode.workspace.applyEdit(edit);
    assert.equal(document.getText(), '### Upload a zebra\nPOST a.b\n\n< b.txt\n');
  });

  it('work in an untitled document, and drop its problems when it closes', async () => {
    const document = await vscode.workspace.openTextDocument({ language: 'http', content: 'GET a.b/{{id}}' });
    const editor = await vscode.window.showTextDocument(document);
    await applyFix(document, /^Define id/);
    assert.deepEqual([document.lineAt(0).text, editor.selection.active.character], ['@id = ', 6]);
    await editor.edit((edit) => edit.insert(at(document, 'id}}'), 'x'));
    await hasProblems(document, 'undefined-variable');
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    await hasProblems(document);
  });
});
