import type * as vscode from 'vscode';
import { Anchors } from './anchors';
import { registerAuth } from './auth/register';
import { registerColouring } from './colouring/register';
import { registerConvert } from './convert/register';
import { OpenDocuments } from './documents';
import { WorkspaceEnvironments } from './environment-choice';
import { registerEnvironmentStatus } from './environment-status';
import { registerExamples } from './examples/register';
import { registerLanguage } from './language/register';
import { registerLenses } from './lens';
import { registerPages } from './pages';
import { createResponseViews } from './panel/register';
import { registerProgressStatus } from './progress-status';
import { registerRestClientNotice } from './rest-client-notice';
import { registerSendCommands } from './send-commands';
import { EditorSender } from './sender';
import type { Services } from './services';
import { registerTesting } from './testing/register';

/** VS Code awaits only `deactivate`, not the disposal of subscriptions, so it needs a way to the sender. */
let activeSender: EditorSender | undefined;

/** Registers everything and loads almost nothing: the engine and each feature's code come on first use. */
export function activate(context: vscode.ExtensionContext): Services {
  const documents = new OpenDocuments();
  const environments = new WorkspaceEnvironments(context, documents);
  const anchors = new Anchors();
  const sender = (activeSender = new EditorSender({ context, documents, environments, anchors }));
  const responses = createResponseViews({ context, documents, environments, sender });
  const services = { context, documents, environments, sender, responses };
  context.subscriptions.push(
    anchors,
    sender.onShownEvent((event) => responses.follow(event)),
  );

  registerLenses(services);
  registerSendCommands(services, sender);
  registerEnvironmentStatus(services);
  registerProgressStatus(services);
  registerPages(services);
  registerAuth(services);
  registerTesting(services);
  registerExamples(services);
  registerColouring(services);
  registerConvert(services);
  registerLanguage(services);
  registerRestClientNotice(context);
  return services;
}

/** Cancels what is in flight, and writes out the cookies. */
export async function deactivate(): Promise<void> {
  await activeSender?.dispose();
}
