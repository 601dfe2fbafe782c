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
import { Records } from './history/records';
import { registerHistory } from './history/register';
import { registerLanguage } from './language/register';
import { registerLenses } from './lens';
import { registerPages } from './pages';
import { createResponseViews } from './panel/register';
import { WorkspaceFiles } from './request-files/workspace-files';
import { registerRestClientNotice } from './rest-client-notice';
import { registerInFlightStatus } from './results/in-flight-status';
import { LastResults } from './results/last-results';
import { RequestIds } from './results/request-ids';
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
  const ids = new RequestIds();
  const anchors = new Anchors(documents, ids);
  const records = new Records(context, ids, (file) => requestFiles.parse(documents.uriOf(file)));
  const basics = { context, documents, requestFiles, environments, ids, anchors, records };
  const sender = new EditorSender(basics);
  const responses = createResponseViews({ ...basics, sender });
  const results = new LastResults({ ...basics, sender, responses });
  const services = { ...basics, sender, responses, results };
  context.subscriptions.push(anchors, requestFiles);
  shutDown = async () => {
    await sender.dispose();
    await records.settled();
  };

  registerHistory(services);
  registerCollections(services);
  registerLenses(services);
  registerSendCommands(services);
  registerEnvironmentStatus(services);
  registerInFlightStatus(services);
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
