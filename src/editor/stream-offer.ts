import * as vscode from 'vscode';
import type { Attempt } from '../run/events';
import { shorten } from '../shorten';
import { plainText } from './plain-text';

const LONGEST_LABEL = 60;

/** Says that a run waits on a stream, with a link that stops it, until `finished` resolves. */
export async function offerStop(attempt: Attempt, stop: () => void, finished: Promise<void>): Promise<void> {
  const { name, method, url } = attempt.source;
  const label = plainText(shorten(attempt.secrets.mask(name ?? `${method} ${url}`), LONGEST_LABEL));
  const command = `_reqline.stopStream.${attempt.id}`;
  const registration = vscode.commands.registerCommand(command, stop);
  // Unlike a message with a button, a progress notification stays in view, and goes when the stream ends by itself.
  // It shows one line, so the link comes before the label.
  const title = `Waiting on a stream. [Stop it and go on](command:${command}), or give ${label} a # @stop-after.`;
  try {
    await vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title }, () => finished);
  } finally {
    registration.dispose();
  }
}
