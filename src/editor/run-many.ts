import * as vscode from 'vscode';
import { InputError } from '../errors';
import { isInside } from '../prepare/file-access';
import type { Outcome, RequestResult } from '../run/events';
import type { RunTarget } from '../run/options';
import { countOf } from '../units';
import { requestEditor } from './cursor-request';
import type { Services } from './services';

/** All of a document, or only its `run` line of that number. */
export async function runDocument(
  services: Services,
  uri: vscode.Uri | undefined,
  runLine: number | undefined,
): Promise<void> {
  const text = uri ? await vscode.workspace.openTextDocument(uri) : requestEditor()?.document;
  if (!text) throw new InputError('Open a .http file to run its requests.');
  const document = services.documents.parse(text);
  const chosen =
    runLine === undefined ? undefined : document.runs.find(({ start }) => document.lines.lineAt(start) === runLine);
  if (runLine !== undefined && !chosen) throw new InputError('That `run` line has moved. Click its lens again.');
  await runMany(services, [{ file: services.documents.fileOf(text.uri), document, runLine: chosen }]);
}

/** Files, and the request files below folders, in the order of their paths. */
export async function runPaths(services: Services, uris: readonly vscode.Uri[]): Promise<void> {
  await services.requestFiles.refresh();
  const all = await services.requestFiles.list();
  const files = new Set<string>();
  for (const uri of uris) {
    const isFolder = ((await vscode.workspace.fs.stat(uri)).type & vscode.FileType.Directory) !== 0;
    const found = isFolder ? all.filter(({ fsPath }) => isInside(uri.fsPath, fsPath)) : [uri];
    for (const each of found) files.add(services.documents.fileOf(each));
  }
  await runMany(
    services,
    [...files].map((file) => ({ file })),
  );
}

/** Shows progress with Cancel, then a summary, and leaves the first failure in the panel. */
async function runMany({ sender, responses }: Services, targets: readonly RunTarget[]): Promise<void> {
  const counts = new Map<Outcome, number>();
  const summary = (): string => [...counts].map(([outcome, count]) => `${count} ${outcome}`).join(', ');
  let firstFailure: { result: RequestResult; release?: () => void } | undefined;
  const options = { location: vscode.ProgressLocation.Notification, title: 'Running requests', cancellable: true };
  try {
    await vscode.window.withProgress(options, (progress, cancellation) => {
      const controller = new AbortController();
      cancellation.onCancellationRequested(() => controller.abort());
      return sender.send(targets, {
        signal: controller.signal,
        listener: (event) => {
          if (event.type !== 'finish') return;
          const { result } = event;
          const outcome = result.outcome === 'errored' ? 'failed' : result.outcome;
          counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
          if (outcome === 'failed') firstFailure ??= { result, release: result.response?.body.hold() };
          progress.report({ message: summary() });
        },
      });
    });
    if (firstFailure) await responses.show(firstFailure.result);
  } finally {
    firstFailure?.release?.();
  }
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  if (total === 0) void vscode.window.showInformationMessage('There are no requests to run here.');
  else if (firstFailure)
    void vscode.window.showWarningMessage(
      `${countOf(total, 'request')}: ${summary()}. The panel shows the first failure.`,
    );
  else void vscode.window.showInformationMessage(`${countOf(total, 'request')}: ${summary()}.`);
}
