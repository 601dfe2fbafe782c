import * as vscode from 'vscode';
import type { HttpDocument, RequestNode, Span } from '../syntax/tree';
import { holdsRequests } from './documents';
import { plainText } from './plain-text';
import { describeStatus } from './results/status';
import type { Services } from './services';

const MAY_SEND_MORE = /\{\{|@(?:force-?)?ref\b|@name\b|@loop\b|\bimport\b/i;
const REMINDER_MS = 1500;

export function registerLenses(services: Services): void {
  const { context, environments, results } = services;
  const changes = new vscode.EventEmitter<void>();
  let reminder: NodeJS.Timeout | undefined;
  const refresh = (): void => {
    changes.fire();
    // VS Code drops a pending refresh when the editor loses the focus, as to a dialog or the panel.
    clearTimeout(reminder);
    reminder = setTimeout(() => changes.fire(), REMINDER_MS);
  };
  context.subscriptions.push(
    changes,
    { dispose: () => clearTimeout(reminder) },
    environments.onDidChange(refresh),
    results.onDidChange(refresh),
    vscode.languages.registerCodeLensProvider(['http', 'markdown'], {
      onDidChangeCodeLenses: changes.event,
      provideCodeLenses: (text) => lensesOf(text, services),
    }),
  );
}

async function lensesOf(text: vscode.TextDocument, services: Services): Promise<vscode.CodeLens[]> {
  if (!holdsRequests(text) || !vscode.workspace.getConfiguration('reqline', text).get('codeLens')) return [];
  const { anchors, documents, environments, results } = services;
  const file = documents.fileOf(text.uri);
  const document = documents.parse(text);
  // Made before anything is awaited, while the version is still that of this parse.
  const anchored = document.requests.map((request) => ({ request, anchor: anchors.refTo(text, document, request) }));
  const notices = await noticesOf(file, document, services);
  const environment = environments.of(file);
  const lenses: vscode.CodeLens[] = [];
  const add = (span: Span, title: string, command: string, tooltip: string, ...args: unknown[]): void => {
    const line = document.lines.lineAt(span.start);
    lenses.push(
      new vscode.CodeLens(new vscode.Range(line, 0, line, 0), {
        title,
        command: command && `reqline.${command}`,
        tooltip,
        arguments: args,
      }),
    );
  };

  for (const { request, anchor } of anchored) {
    const line = request.requestLine;
    const status = results.statusOf(file, document, request);
    add(line, 'Send request', 'send', 'Send this request', anchor);
    if (status?.state === 'sending') {
      add(line, '$(loading~spin) Cancel', 'cancel', 'Cancel this request', anchor);
      add(line, 'Show', 'showResponse', 'Show what has arrived so far', anchor);
    }
    if (environment !== undefined)
      add(line, plainText(environment), 'selectEnvironment', 'Select environment', text.uri);
    if (status?.state !== 'sending')
      for (const notice of notices.get(request) ?? []) add(line, plainText(notice), '', '');
    if (status && status.state !== 'sending')
      add(line, describeStatus(status), 'showResponse', 'Show this response', anchor);
  }
  for (const run of document.runs)
    add(run, 'Run', 'runAll', 'Run this line', text.uri, document.lines.lineAt(run.start));
  if (text.languageId === 'http' && document.requests.length + document.runs.length > 1) {
    add({ start: 0, end: 0 }, 'Run all', 'runAll', 'Send every request of this file in order', text.uri);
  }
  return lenses;
}

async function noticesOf(
  file: string,
  document: HttpDocument,
  services: Services,
): Promise<Map<RequestNode, string[]>> {
  if (!MAY_SEND_MORE.test(document.text)) return new Map();
  return (await import('./send-notices')).sendNotices(file, document, services);
}
