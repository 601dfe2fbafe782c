import path from 'node:path';
import * as vscode from 'vscode';
import { importFile, type ImportReport } from '../../convert/import';
import { reportLines } from '../../convert/report';
import { messageOf, ReqlineError } from '../../errors';
import { countOf } from '../../units';
import { messageText, plainText } from '../plain-text';
import { showRequestFile } from '../columns';

const SUGGESTED_FOLDER = 'requests';

/** Asks for whatever is not given. A file that fails is reported, and the others are still imported. */
export async function importExports(
  file: vscode.Uri | undefined,
  givenFolder: vscode.Uri | undefined,
  showReport: (text: string) => void,
): Promise<void> {
  const files = file ? [file] : await chooseFiles();
  const folder = files && (givenFolder ?? (await chooseFolder()));
  if (!files || !folder) return;
  const reports: ImportReport[] = [];
  await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: 'Importing' }, async () => {
    for (const { fsPath } of files) {
      await importFile(fsPath, folder.fsPath).then((report) => reports.push(report), showImportFailure);
    }
  });
  if (reports.length === 0) return;
  const written = reports.flatMap(({ created, extended }) => [...created, ...extended]);
  const first =
    written.find((name) => name.endsWith('.http')) ?? written.find((name) => name.endsWith('client.env.json'));
  if (first) await showRequestFile(vscode.Uri.file(first), { preview: false });
  void announce(reports, showReport);
}

function chooseFiles(): Thenable<vscode.Uri[] | undefined> {
  return vscode.window.showOpenDialog({
    title: 'Import from Postman, OpenAPI, HAR or Thunder Client',
    openLabel: 'Import',
    defaultUri: vscode.workspace.workspaceFolders?.[0]?.uri,
    canSelectMany: true,
    filters: { Exports: ['json', 'yaml', 'yml', 'har'], 'All files': ['*'] },
  });
}

async function chooseFolder(): Promise<vscode.Uri | undefined> {
  const roots = vscode.workspace.workspaceFolders ?? [];
  const suggestions = roots.map(({ name, uri }) => ({
    label: `$(folder) ${SUGGESTED_FOLDER}`,
    description: plainText(`in ${name}`),
    uri: vscode.Uri.joinPath(uri, SUGGESTED_FOLDER),
  }));
  if (roots.length > 0) {
    const choices = [...suggestions, { label: '$(folder-opened) Another folder…', uri: undefined }];
    const choice = await vscode.window.showQuickPick(choices, {
      placeHolder: 'Where to write the files. Nothing is overwritten.',
    });
    if (!choice || choice.uri) return choice?.uri;
  }
  const options = { title: 'Folder for the imported files', openLabel: 'Import here', defaultUri: roots[0]?.uri };
  return (await vscode.window.showOpenDialog({ ...options, canSelectFiles: false, canSelectFolders: true }))?.[0];
}

function showImportFailure(error: unknown): void {
  const location = error instanceof ReqlineError ? error.location : undefined;
  const place = location ? `${path.basename(location.file)}, line ${location.line}: ` : '';
  void vscode.window.showErrorMessage(messageText(place + messageOf(error)));
}

async function announce(reports: readonly ImportReport[], showReport: (text: string) => void): Promise<void> {
  const notes = reports.reduce((sum, report) => sum + report.notes.length, 0);
  const sentences = [
    ...reports.map(({ summary }) => summary),
    ...(notes > 0 ? [`${countOf(notes, 'thing needs', 'things need')} a look.`] : []),
  ];
  const hasEnvironments = reports.some(({ environments }) => environments.length > 0);
  const choice = await vscode.window.showInformationMessage(
    sentences.join(' '),
    'Show report',
    ...(hasEnvironments ? ['Select environment'] : []),
  );
  if (choice === 'Select environment') await vscode.commands.executeCommand('reqline.selectEnvironment');
  if (choice !== 'Show report') return;
  const content = reports
    .map((report) => reportLines(report, (file) => vscode.workspace.asRelativePath(file)).join('\n'))
    .join('\n\n');
  showReport(`${content}\n`);
}
