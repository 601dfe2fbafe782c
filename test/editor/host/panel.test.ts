import assert from 'node:assert/strict';
import path from 'node:path';
import * as vscode from 'vscode';
import { useServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { activate, createFolder, openFiles, resetWorkspace } from '../support/host';

describe('responses in a plain editor', () => {
  const server = useServer();
  const setViewer = (value?: string) =>
    vscode.workspace.getConfiguration('reqline.response').update('viewer', value, true);
  before(() => setViewer('editor'));
  after(async () => {
    await setViewer();
    await resetWorkspace();
  });

  it('shows the head and the formatted body in one reused tab, with no webview', async () => {
    const { responses } = await activate();
    const { document } = await openFiles({ 'a.http': `GET ${server.base}/items` });
    for (const id of ['1.10', '9007199254740993123']) {
      server.routes.items = (_, response) => response.end(`{"id":${id}}`);
      await vscode.commands.executeCommand('reqline.send');
      await eventually(() => {
        const shown = vscode.window.visibleTextEditors.find((editor) => editor.document !== document);
        assert.match(
          shown?.document.getText() ?? '',
          new RegExp(`^HTTP/1.1 200 OK\\n[^]*\\n\\n\\{\\n  "id": ${id}\\n\\}`),
        );
      });
    }
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    assert.deepEqual(
      tabs.map(({ label }) => label),
      ['a.http', 'items.response.http'],
    );
    assert.equal(vscode.window.activeTextEditor?.document, document);
    assert.equal(responses.current()?.response?.status, 200);
  });

  it('opens a request file beside the response that has the focus', async () => {
    const response = vscode.window.visibleTextEditors.find(({ document }) =>
      /response\.http$/.test(document.fileName),
    )!;
    await vscode.window.showTextDocument(response.document, response.viewColumn);
    await eventually(() => assert.equal(vscode.window.tabGroups.activeTabGroup.viewColumn, response.viewColumn));
    const other = vscode.Uri.file(path.join(createFolder({ 'b.http': 'GET /b' }), 'b.http'));
    await vscode.commands.executeCommand('reqline.revealLine', other, 1);
    await eventually(() =>
      assert.deepEqual(
        vscode.window.tabGroups.all.map(({ activeTab }) => activeTab?.label),
        ['b.http', 'items.response.http'],
      ),
    );
  });
});
