import * as vscode from 'vscode';
import type { Analysis } from '../../language/analysis';
import type { Finding } from '../../language/problems/finding';
import { findProblems } from '../../language/problems/problems';
import type { Project } from '../../language/project';
import { withQuotedCode } from '../../message-code';
import type { Services } from '../services';
import { spanRange } from './ranges';

const SETTLE_MS = 200;
/** VS Code shows no more for one file. */
const MOST_SHOWN = 1000;
const MOST_FIXED_AT_ONCE = 20;
const SCRIPT_FILE = /\.[cm]?js$/;
const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  hint: vscode.DiagnosticSeverity.Hint,
};

interface Check {
  readonly analysis: Analysis;
  readonly problems: readonly { finding: Finding; diagnostic: vscode.Diagnostic }[];
}

/** Keeps the problems of the open request files up to date with their text and with all that they depend on. */
export class Problems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('reqline');
  private readonly checks = new Map<vscode.TextDocument, { version: number; result: Promise<Check> }>();
  private readonly subscriptions: vscode.Disposable[];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly services: Services,
    project: Project,
    private readonly analysisOf: (text: vscode.TextDocument) => Promise<Analysis>,
  ) {
    const files = services.requestFiles;
    const { workspace } = vscode;
    const watcher = workspace.createFileSystemWatcher('**/*');
    const onDisk = ({ path }: vscode.Uri): void => {
      if (/\/(?:node_modules|\.git)\//.test(path)) return;
      if (SCRIPT_FILE.test(path)) project.forget();
      this.checkAllSoon();
    };
    const onScript = (uri: vscode.Uri): unknown => SCRIPT_FILE.test(uri.path) && onDisk(uri);
    this.subscriptions = [
      this.collection,
      watcher,
      watcher.onDidCreate(onDisk),
      watcher.onDidDelete(onDisk),
      watcher.onDidChange(onScript),
      workspace.onDidChangeTextDocument(({ document }) => onScript(document.uri)),
      workspace.onDidOpenTextDocument((text) => isChecked(text) && void this.check(text)),
      workspace.onDidCloseTextDocument((text) => this.checks.delete(text) && this.collection.delete(text.uri)),
      workspace.onDidGrantWorkspaceTrust(() => project.forget()),
      services.environments.onDidChange(() => this.checkAllSoon()),
      files.onDidChangeList(() => this.checkAllSoon()),
      // This has already waited for typing to pause.
      files.onDidChangeFile((uri) => {
        project.forget(services.documents.fileOf(uri));
        this.checkAll();
      }),
    ];
    this.checkAll();
  }

  async fixesIn(text: vscode.TextDocument, range: vscode.Range): Promise<vscode.CodeAction[]> {
    if (!isChecked(text)) return [];
    const last = this.checks.get(text);
    const { analysis, problems } = await (last?.version === text.version ? last.result : this.check(text));
    const actions: vscode.CodeAction[] = [];
    const here = problems.filter(({ diagnostic }) => diagnostic.range.intersection(range));
    for (const { finding, diagnostic } of here.slice(0, MOST_FIXED_AT_ONCE))
      actions.push(
        ...(await (await import('./fixes')).actionsFor(finding, diagnostic, analysis, this.services.documents)),
      );
    return actions;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.checks.clear();
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private checkAllSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.checkAll(), SETTLE_MS);
  }

  private checkAll(): void {
    for (const text of vscode.workspace.textDocuments) if (isChecked(text)) void this.check(text);
  }

  private async check(text: vscode.TextDocument): Promise<Check> {
    const entry = { version: text.version, result: this.find(text) };
    this.checks.set(text, entry);
    const result = await entry.result;
    if (this.checks.get(text) === entry && text.version === entry.version)
      this.collection.set(
        text.uri,
        result.problems.map(({ diagnostic }) => diagnostic),
      );
    return result;
  }

  private async find(text: vscode.TextDocument): Promise<Check> {
    const analysis = await this.analysisOf(text);
    const findings = (await findProblems(analysis))
      .sort((a, b) => SEVERITIES[a.severity] - SEVERITIES[b.severity])
      .slice(0, MOST_SHOWN);
    return {
      analysis,
      problems: findings.map((finding) => ({ finding, diagnostic: this.describe(finding, analysis) })),
    };
  }

  private describe(finding: Finding, { file }: Analysis): vscode.Diagnostic {
    const { message, severity, code, related } = finding;
    const diagnostic = new vscode.Diagnostic(
      spanRange(file.document, finding),
      withQuotedCode(message),
      SEVERITIES[severity],
    );
    diagnostic.source = 'Reqline';
    diagnostic.code = code;
    if (related) {
      const uri = this.services.documents.uriOf(related.file);
      const location = new vscode.Location(uri, new vscode.Position(related.line - 1, (related.column ?? 1) - 1));
      const note = code === 'duplicate-name' ? 'The first of this name.' : 'The mistake is here.';
      diagnostic.relatedInformation = [new vscode.DiagnosticRelatedInformation(location, note)];
    }
    return diagnostic;
  }
}

/** Not the old side of a comparison, nor any other document that cannot be edited. */
function isChecked(text: vscode.TextDocument): boolean {
  return text.languageId === 'http' && ['file', 'untitled'].includes(text.uri.scheme);
}
