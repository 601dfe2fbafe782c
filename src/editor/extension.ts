import type * as vscode from 'vscode';
import { Anchors } from './anchors';
import { registerAuth } from './auth/register';
import { registerCollections } from './collections/register';
import { registerColouring } from './colouring/register';
import { registerConvert } from './convert/register';
import { OpenDocuments } from './documents';
import { WorkspaceEnvironments } from './environment-choice';
import { registerEnvironmentStatus } from './environment-status';
import { registerExamples } from './examples/register';
import { registerHistory } from './history/register';
import { registerLanguage } from './language/register';
import { registerLenses } from './lens';
import { registerPages } from './pages';
import { createResponseViews } from './panel/register';
import { registerProgressStatus } from './progress-status';
import { WorkspaceFiles } from './request-files/workspace-files';
import { registerRestClientNotice } from './rest-client-notice';
import { registerSendCommands } from './send-commands';
import { EditorSender } from './sender';
import type { Services } from './services';
import { registerTesting } from './testing/register';

/** VS Code awaits only `deactivate`, not the disposal of subscriptions. */
let shutDown: (() => Promise<void>) | undefined;

/** Registers everything and loads almost nothing: the engine and each feature's code come on first use. */
export function activate(context: vscode.ExtensionContext): Services {
  const documents = new OpenDocuments();
  const requestFiles = new WorkspaceFiles(documents);
  const environments = new WorkspaceEnvironments(context, documents);
  const anchors = new Anchors();
  const sender = new EditorSender({ context, documents, environments, anchors });
  const responses = createResponseViews({ context, documents, requestFiles, environments, sender });
  const services = { context, documents, requestFiles, environments, sender, responses };
  context.subscriptions.push(
    anchors,
    requestFiles,
    sender.onShownEvent((event) => responses.follow(event)),
  );

  const history = registerHistory(services);
  shutDown = async () => void (await Promise.all([sender.dispose(), history.settled()]));
  registerCollections(services, history);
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

/** Cancels what is in flight, and writes out the cookies and the history. */
export async function deactivate(): Promise<void> {
  await shutDown?.();
}
