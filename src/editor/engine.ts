import * as vscode from 'vscode';
import { warningsOf } from '../language/problems/warnings';
import type { Question } from '../prepare/variables/context';
import type { Confirmation } from '../run/host';
import { Session } from '../run/session';
import { unlessCancelled } from '../run/waiting';
import { createAuthHost } from './auth/host';
import { plainText } from './plain-text';
import type { PromptAnswers } from './prompt-answers';
import type { Services } from './services';

/** `whileAsking` is given every answer that the user still owes. */
export function createSession(
  { context, documents, ids }: Pick<Services, 'context' | 'documents' | 'ids'>,
  answers: PromptAnswers,
  whileAsking: <Answer>(answer: Promise<Answer>) => Promise<Answer>,
): Session {
  const auth = createAuthHost(context);
  // VS Code shows one input box at a time, and a second would cancel the first.
  let questions: Promise<unknown> = Promise.resolve();
  return new Session({
    ...auth,
    namedSecret: (name, environment, signal) => whileAsking(auth.namedSecret(name, environment, signal)),
    requestIdOf: (file, document, request) => ids.idOf(file, document, request),
    storageFolder: (context.storageUri ?? context.globalStorageUri).fsPath,
    workspaceOf: (file) => documents.workspaceOf(file),
    unsavedText: (file) => documents.unsavedText(file),
    warningsOf,
    ask: (question, signal) => {
      const answer = questions.then(async () => {
        const given = await ask(question, answers.lastTo(question), signal);
        if (given !== undefined) answers.note(question, given, signal);
        return given;
      });
      questions = answer.catch(() => undefined);
      return whileAsking(unlessCancelled(answer, signal));
    },
    confirm: (confirmation, signal) => whileAsking(unlessCancelled(confirm(confirmation), signal)),
  });
}

async function ask(
  { name, hint, masked, defaultValue, choices }: Question,
  last: string | undefined,
  signal: AbortSignal,
): Promise<string | undefined> {
  if (signal.aborted) return undefined;
  const cancellation = new vscode.CancellationTokenSource();
  const cancel = (): void => cancellation.cancel();
  signal.addEventListener('abort', cancel);
  const options = { title: `Value for ${name}`, ignoreFocusOut: true };
  try {
    if (!choices)
      return await vscode.window.showInputBox(
        { ...options, prompt: hint && plainText(hint), password: masked, value: last ?? defaultValue },
        cancellation.token,
      );
    const items = choices
      .toSorted((a, b) => Number(b === last) - Number(a === last))
      .map((choice) => ({
        label: plainText(choice),
        description: choice === last ? 'last answer' : undefined,
        choice,
      }));
    return (await vscode.window.showQuickPick(items, options, cancellation.token))?.choice;
  } finally {
    signal.removeEventListener('abort', cancel);
    cancellation.dispose();
  }
}

async function confirm({ message }: Confirmation): Promise<boolean> {
  return (await vscode.window.showWarningMessage(plainText(message), { modal: true }, 'Send')) === 'Send';
}
