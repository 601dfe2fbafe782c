import type * as vscode from 'vscode';
import { analyse, type Analysis } from '../../language/analysis';
import { Project } from '../../language/project';
import type { WorkspaceFiles } from '../request-files/workspace-files';
import type { Services } from '../services';
import { Problems } from './problems';
import { WorkspaceSymbols } from './workspace-symbols';

/** What the language features of one window share. */
export class Language {
  readonly files: WorkspaceFiles;
  readonly project: Project;
  readonly problems: Problems;
  readonly symbols: WorkspaceSymbols;
  /** The hover that the user has asked to see unmasked. */
  revealed?: { readonly document: vscode.TextDocument; readonly offset: number };

  constructor(readonly services: Services) {
    const { documents, context } = services;
    this.files = services.requestFiles;
    this.project = new Project({
      workspaceOf: (file) => documents.workspaceOf(file),
      unsavedText: (file) => documents.unsavedText(file),
      requestFiles: async () => (await this.files.list()).map((uri) => documents.fileOf(uri)),
    });
    this.problems = new Problems(services, this.project, (text) => this.analysisOf(text));
    this.symbols = new WorkspaceSymbols(this.files, documents);
    context.subscriptions.push(this.problems);
  }

  analysisOf(text: vscode.TextDocument, document = this.services.documents.parse(text)): Promise<Analysis> {
    const { documents, environments } = this.services;
    const file = documents.fileOf(text.uri);
    return analyse(this.project, file, document, { environment: environments.of(file) });
  }
}
