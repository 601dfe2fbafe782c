import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { WorkspaceFiles } from '../../../src/editor/request-files/workspace-files';
import { planRun } from '../../../src/editor/testing/plan';
import { TestTree } from '../../../src/editor/testing/tree';
import { eventually } from '../support/eventually';
import { activate, createFolder, resetWorkspace } from '../support/host';

const FILES = {
  'suite.http': '### first\nGET http://localhost/1\n\n?? status == 200\n\n###\nGET http://localhost/2\n',
  'more/scratch.rest': 'DELETE http://localhost/all\n',
  'node_modules/other/a.http': 'GET http://localhost/other\n',
};

const labelsOf = (items) => [...items].map(([, item]) => item.label);
const named = (items, label) => [...items].find(([, item]) => item.label === label)?.[1];

describe('the test tree', () => {
  let controller, files, tree, folder, top;

  beforeEach(async () => {
    folder = createFolder(FILES);
    controller = vscode.tests.createTestController('reqline-under-test', 'Under test');
    const { documents } = await activate();
    files = new WorkspaceFiles(documents);
    tree = new TestTree(controller, documents, files);
    await tree.resolve(undefined);
    top = named(controller.items, path.basename(folder));
  });
  afterEach(async () => {
    files.dispose();
    controller.dispose();
    await resetWorkspace();
  });

  async function planned(include, exclude = []) {
    const { targets } = await planRun(new vscode.TestRunRequest(include, exclude), tree);
    return targets.flatMap(({ document, select = () => true }) =>
      document.requests.filter(select).map(({ url }) => url[0].text),
    );
  }

  it('lists folders and files, and reads a file only when asked', async () => {
    assert.deepEqual(labelsOf(top.children).sort(), ['more', 'suite.http']);
    const suite = named(top.children, 'suite.http');
    assert.equal(suite.children.size, 0);
    await tree.resolve(suite);
    assert.deepEqual(labelsOf(suite.children), ['first', 'GET http://localhost/2']);
    assert.equal(named(suite.children, 'first').range.start.line, 1);
  });

  it('follows unsaved edits, and keeps the item of a request that moves', async () => {
    const suite = named(top.children, 'suite.http');
    const editor = await vscode.window.showTextDocument(suite.uri);
    await tree.addOpenFile(suite.uri);
    const first = named(suite.children, 'first');
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), '### new\nGET http://localhost/0\n\n'));
    await eventually(() => assert.deepEqual([suite.children.size, first.range.start.line], [3, 4]));
    assert.equal(named(suite.children, 'first'), first);
  });

  it('follows a folder that is renamed', async () => {
    await vscode.workspace.fs.rename(
      vscode.Uri.file(path.join(folder, 'more')),
      vscode.Uri.file(path.join(folder, 'moved')),
    );
    await eventually(() => assert.deepEqual(labelsOf(top.children).sort(), ['moved', 'suite.http']));
  });

  it('says why a file cannot be read', async () => {
    fs.writeFileSync(path.join(folder, 'suite.http'), Buffer.from('GET http://localhost/caf\xe9', 'latin1'));
    const suite = named(top.children, 'suite.http');
    await tree.resolve(suite);
    assert.match(suite.error, /not valid UTF-8/);
  });

  it('plans what was chosen, and for "all" only files with checks', async () => {
    const [one, two, all] = ['1', '2', 'all'].map((name) => `http://localhost/${name}`);
    assert.deepEqual(await planned(undefined), [one, two]);
    assert.deepEqual(await planned([top]), [all, one, two]);
    const first = named(named(top.children, 'suite.http').children, 'first');
    assert.deepEqual(await planned([first]), [one]);
    assert.deepEqual(await planned([top], [first, named(top.children, 'more')]), [two]);
  });
});
