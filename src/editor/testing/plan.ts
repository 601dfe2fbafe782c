import type * as vscode from 'vscode';
import type { RunTarget } from '../../run/options';
import type { HttpDocument } from '../../syntax/tree';
import { requestId, type TestTree } from './tree';

export interface RunPlan {
  readonly targets: RunTarget[];
  readonly requests: vscode.TestItem[];
  readonly unreadableFiles: vscode.TestItem[];
  readonly filesWithoutChecks: vscode.TestItem[];
}

/** Turns the items that the user chose into what to send, file by file. */
export async function planRun({ include, exclude = [] }: vscode.TestRunRequest, tree: TestTree): Promise<RunPlan> {
  const included = new Set(include?.map(({ id }) => id));
  const excluded = new Set(exclude.map(({ id }) => id));
  const plan: RunPlan = { targets: [], requests: [], unreadableFiles: [], filesWithoutChecks: [] };
  // The nearest choice above an item decides.
  const isChosen = (item: vscode.TestItem | undefined): boolean =>
    item ? !excluded.has(item.id) && (included.has(item.id) || isChosen(item.parent)) : !include;

  for (const file of await filesOf(include, tree)) {
    if (!file.uri || (!isChosen(file) && !childrenOf(file).some(isChosen))) continue;
    const document = await tree.load(file);
    const requests = childrenOf(file).filter(isChosen);
    if (!document) plan.unreadableFiles.push(file);
    // "Run All Tests" is mostly meant for a project's unit tests, and must not send a scratch file's DELETE.
    else if (!include && !isSuite(document)) plan.filesWithoutChecks.push(file);
    else {
      const isWhole = isChosen(file) && requests.length === file.children.size;
      const ids = new Set(requests.map(({ id }) => id));
      const select: RunTarget['select'] = isWhole ? undefined : ({ key }) => ids.has(requestId(file, key));
      plan.targets.push({ file: tree.documents.fileOf(file.uri), document, select });
      plan.requests.push(...requests);
    }
  }
  return plan;
}

async function filesOf(include: readonly vscode.TestItem[] | undefined, tree: TestTree): Promise<vscode.TestItem[]> {
  const fileOf = (item: vscode.TestItem): vscode.TestItem =>
    item.parent && tree.isFile(item.parent) ? item.parent : item;
  const named = [...new Set(include?.map(fileOf))];
  const files = named.filter((item) => tree.isFile(item));
  const hasFolders = !include || files.length < named.length;
  return hasFolders ? [...new Set([...(await tree.listFiles()), ...files])] : files;
}

function childrenOf(item: vscode.TestItem): vscode.TestItem[] {
  return [...item.children].map(([, child]) => child);
}

/** A handler that only stores a token does not make a file a test. */
function isSuite({ requests }: HttpDocument): boolean {
  return requests.some(
    ({ assertions, scriptsAfter }) =>
      assertions.length > 0 ||
      scriptsAfter.some((script) => 'path' in script || /client\.(test|assert)\b|\bimport\b/.test(script.code.text)),
  );
}
