import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { eventually } from '../support/eventually';
import { activate, createFolder, openFiles, resetWorkspace } from '../support/host';

describe('importing and copying in the editor', () => {
  before(activate);
  after(resetWorkspace);

  it('imports a file and opens its first requests', async () => {
    const folder = createFolder({ 'api.yaml': 'openapi: 3.0.0\ninfo: {title: Pets}\npaths: {/pets: {get: {}}}' });
    const out = path.join(folder, 'out');
    await vscode.commands.executeCommand(
      'reqline.import',
      vscode.Uri.file(path.join(folder, 'api.yaml')),
      vscode.Uri.file(out),
    );
    assert.match(vscode.window.activeTextEditor!.document.getText(), /^GET \{\{baseUrl\}\}\/pets$/m);
    assert.deepEqual(fs.readdirSync(out).sort(), ['http-client.env.json', 'pets.http']);
  });

  it('copies the request at the cursor as curl, with unsaved changes', async function () {
    if (process.platform === 'win32') this.skip();
    const { editor } = await openFiles({ 'a.http': '@id = 7\nGET http://a.test/first\n\n###\nDELETE http://a.test/' });
    await editor.edit((edit) => edit.insert(new vscode.Position(4, 99), '{{id}}'));
    editor.selection = new vscode.Selection(4, 0, 4, 0);
    await vscode.commands.executeCommand('reqline.copyAsCurl');
    await eventually(async () =>
      assert.match(await vscode.env.clipboard.readText(), /^curl 'http:\/\/a\.test\/7' \\\n {2}--request 'DELETE'/),
    );
  });

  it('offers to turn a curl command into a request', async () => {
    const { document } = await openFiles({
      'a.http': '### Add\ncurl http://a.test \\\n  -d a=1\n\n###\nGET http://b.test\n',
    });
    const actionsAt = async (line: number) => {
      const range = new vscode.Range(line, 0, line, 0);
      const kind = vscode.CodeActionKind.RefactorRewrite.value;
      return vscode.commands.executeCommand<vscode.CodeAction[]>(
        'vscode.executeCodeActionProvider',
        document.uri,
        range,
        kind,
      );
    };
    assert.deepEqual(await actionsAt(5), []);
    await vscode.workspace.applyEdit((await actionsAt(2))[0].edit!);
    const request = 'POST http://a.test\nContent-Type: application/x-www-form-urlencoded\n\na=1';
    assert.equal(document.getText(), `### Add\n${request}\n\n###\nGET http://b.test\n`);
  });
});
