import * as vscode from 'vscode';
import { COPY_TARGETS, type CopyTarget } from '../../convert/export/targets';
import { chosenRequest } from '../chosen-request';
import { messageText } from '../plain-text';
import type { Services } from '../services';

const LAST_TARGET = 'convert.lastCopyTarget';

/** Only Windows leaves the shell in doubt. */
export function copyCurl(services: Services, argument: unknown): Promise<void> {
  const shells = COPY_TARGETS.filter(
    (target) => 'shell' in target && (process.platform === 'win32' || target.shell === 'posix'),
  );
  return copyRequest(services, argument, shells);
}

export function copyCode(services: Services, argument: unknown): Promise<void> {
  return copyRequest(services, argument, COPY_TARGETS);
}

async function copyRequest(services: Services, argument: unknown, choices: readonly CopyTarget[]): Promise<void> {
  const { context, environments, sender } = services;
  const { target: request } = await chosenRequest(services, argument);
  const target = choices.length > 1 ? await pickTarget(choices, context.globalState) : choices[0];
  if (!target) return;
  const copy = await whileCancellable(async (signal) => {
    const preview = await (
      await sender.session()
    ).preview(request, { signal, environment: environments.of(request.file), mayAsk: true });
    return 'shell' in target
      ? (await import('../../convert/export/curl')).copyAsCurl(preview, target.shell, signal)
      : (await import('../../convert/export/code')).copyAsCode(preview, target.language, signal);
  });
  await vscode.env.clipboard.writeText(copy.text);
  const copied = `Copied as ${target.label}${copy.holdsSecrets ? ', with secrets in plain text' : ''}.`;
  const message = messageText([copied, ...copy.warnings].join(' '));
  // Without a button, a notification shows only its first line.
  if (copy.holdsSecrets || copy.warnings.length > 0) void vscode.window.showWarningMessage(message, 'OK');
  else vscode.window.setStatusBarMessage(`$(check) ${copied}`, 5000);
}

/** The last choice comes first. */
async function pickTarget(choices: readonly CopyTarget[], state: vscode.Memento): Promise<CopyTarget | undefined> {
  const last = state.get<string>(LAST_TARGET);
  const sorted = choices.toSorted((a, b) => Number(b.label === last) - Number(a.label === last));
  const choice = await vscode.window.showQuickPick(sorted, {
    placeHolder: 'Copy the request as',
    matchOnDescription: true,
  });
  if (choice) await state.update(LAST_TARGET, choice.label);
  return choice;
}

/** Resolving a request may wait for a sign-in. Most take no time, and then nothing is shown. */
function whileCancellable<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const result = work(controller.signal);
  const options = { location: vscode.ProgressLocation.Notification, title: 'Resolving the request', cancellable: true };
  const timer = setTimeout(() => {
    void vscode.window.withProgress(options, (_progress, token) => {
      token.onCancellationRequested(() => controller.abort());
      return Promise.allSettled([result]);
    });
  }, 1000);
  return result.finally(() => clearTimeout(timer));
}
