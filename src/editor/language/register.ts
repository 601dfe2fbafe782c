import * as vscode from 'vscode';
import type { Fix } from '../../language/fixes/fix';
import { registerCommand } from '../commands';
import { holdsRequests } from '../documents';
import type { Services } from '../services';
import type { Language } from './language';
import type * as Navigation from './navigation';
import type * as Structure from './structure';
import { registerUntitledRequests } from './untitled';

const COMPLETION_TRIGGERS = ['{', '.', '$', '@', '/', '[', '(', '#', ' ', ':'];
/** Activation and the first lenses come first. */
const FIRST_CHECK_DELAY_MS = 100;

/** Each provider loads its code when it is first asked. */
export function registerLanguage(services: Services): void {
  const { context, documents } = services;
  const { languages, workspace } = vscode;
  let loading: Promise<Language> | undefined;
  const language = (): Promise<Language> =>
    (loading ??= import('./language').then(({ Language }) => new Language(services)));
  const checkSoon = (document: vscode.TextDocument): void => {
    if (!loading && document.languageId === 'http' && holdsRequests(document))
      setTimeout(() => void language(), FIRST_CHECK_DELAY_MS);
  };
  workspace.textDocuments.forEach(checkSoon);

  const navigation = (): Promise<typeof Navigation> => import('./navigation');
  const structure = (): Promise<typeof Structure> => import('./structure');
  context.subscriptions.push(
    workspace.onDidOpenTextDocument(checkSoon),
    languages.registerCodeActionsProvider(
      'http',
      { provideCodeActions: async (text, range) => (await language()).problems.fixesIn(text, range) },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
    languages.registerCodeActionsProvider(
      'http',
      {
        provideCodeActions: async (text, range) =>
          (await import('./format-json')).formatActions(documents, text, range),
      },
      { providedCodeActionKinds: [vscode.CodeActionKind.RefactorRewrite] },
    ),
    languages.registerCompletionItemProvider(
      'http',
      {
        provideCompletionItems: async (text, position, _, trigger) => {
          // Typing goes on while the code loads, and the position is one in the text as it is now.
          const document = documents.parse(text);
          return (await import('./completion')).completionItems(await language(), text, document, position, trigger);
        },
      },
      ...COMPLETION_TRIGGERS,
    ),
    languages.registerHoverProvider('http', {
      provideHover: async (text, position) => (await import('./hover')).hover(await language(), text, position),
    }),
    languages.registerDefinitionProvider('http', {
      provideDefinition: async (text, position) => (await navigation()).definitions(await language(), text, position),
    }),
    languages.registerReferenceProvider('http', {
      provideReferences: async (text, position, options) =>
        (await navigation()).references(await language(), text, position, options),
    }),
    languages.registerRenameProvider('http', {
      prepareRename: async (text, position) => (await navigation()).renamedRange(await language(), text, position),
      provideRenameEdits: async (text, position, name) =>
        (await navigation()).renameEdit(await language(), text, position, name),
    }),
    languages.registerDocumentLinkProvider('http', {
      provideDocumentLinks: async (text) => (await structure()).links(await language(), text),
    }),
    languages.registerDocumentSymbolProvider('http', {
      provideDocumentSymbols: async (text) => (await structure()).outline(services, text),
    }),
    languages.registerFoldingRangeProvider('http', {
      provideFoldingRanges: async (text) => (await structure()).folds(services, text),
    }),
    languages.registerDocumentFormattingEditProvider('http', {
      provideDocumentFormattingEdits: async (text, options) => (await structure()).formatting(services, text, options),
    }),
    languages.registerWorkspaceSymbolProvider({
      provideWorkspaceSymbols: async (query, token) => (await language()).symbols.matching(query, token),
    }),
  );
  registerUntitledRequests(services);
  registerCommand(context, 'formatJsonBody', async () => (await import('./format-json')).formatBody(documents));
  registerCommand(context, 'clearPromptAnswers', async () => {
    await new (await import('../prompt-answers')).PromptAnswers(context.workspaceState).clear();
    void vscode.window.showInformationMessage('The answers to prompts are forgotten.');
  });
  registerCommand(context, 'finishFix', async (fix: Fix) => (await import('./fixes')).finishFix(await language(), fix));
  registerCommand(context, 'revealValue', async (hexUri: string, offset: number) =>
    (await import('./hover')).revealValue(await language(), hexUri, offset),
  );
}
