import type { Warning } from '../../errors';
import type { RequestFile } from '../../prepare/request-file';
import type { FileContext } from '../../prepare/variables/context';
import { allPlaceholdersIn, type Placeholder } from '../../syntax/placeholders';
import type { RequestNode, VariableDefinition } from '../../syntax/tree';
import { placeholdersOf } from '../templates';
import { brokenJsonOf } from './broken-json';
import { duplicateNameCheck } from './duplicate-names';
import type { Finding } from './finding';
import { bodyCheck } from './headers';
import { checkSecrets, secretsInDefinitions } from './literal-secrets';

const warners = new WeakMap<FileContext, FileWarner>();

/**
 * What `check` warns of in a request, for when it is sent. The parser's warnings come with the request itself, and
 * what `check` can only suspect of a variable or a file, the send finds out.
 */
export function warningsOf(context: FileContext, request: RequestNode): Promise<readonly Warning[]> {
  let warner = warners.get(context);
  if (!warner) warners.set(context, (warner = new FileWarner(context)));
  return warner.warningsOf(request);
}

class FileWarner {
  private readonly file: RequestFile;
  private readonly checks;
  private readonly known = new WeakMap<RequestNode, Promise<readonly Warning[]>>();
  private readonly secretDefinitions = new Map<VariableDefinition, Warning>();

  constructor(context: FileContext) {
    this.file = context.file;
    this.checks = [duplicateNameCheck(context.file), bodyCheck(context), checkSecrets];
    for (const file of [context.file, ...context.file.imported]) {
      for (const definition of file.document.variables) {
        const [warning] = asWarnings(secretsInDefinitions({ ...file.document, variables: [definition] }), file);
        if (warning) this.secretDefinitions.set(definition, warning);
      }
    }
  }

  warningsOf(request: RequestNode): Promise<readonly Warning[]> {
    let warnings = this.known.get(request);
    if (!warnings) this.known.set(request, (warnings = this.find(request)));
    return warnings;
  }

  private async find(request: RequestNode): Promise<Warning[]> {
    const findings: Finding[] = [];
    for (const check of this.checks) check(request, findings, this.file.document);
    // Finding the mistake takes a parser that a sound request should not have to load.
    if (brokenJsonOf(request)) (await import('./json-body')).checkJson(request, findings);
    if (request.assertions.some(({ text }) => /^js.*\{\{/i.test(text)))
      (await import('./js-placeholders')).checkJsPlaceholders(request, findings);
    findings.sort((a, b) => a.start - b.start);
    return [...this.inDefinitionsOf(request), ...asWarnings(findings, this.file)];
  }

  private inDefinitionsOf(request: RequestNode): Warning[] {
    if (this.secretDefinitions.size === 0) return [];
    const used = new Set<VariableDefinition>();
    const add = (placeholders: readonly Placeholder[]): void => {
      for (const { expression } of placeholders) {
        const definition = this.file.findVariable(expression.text, request.requestLine.start)?.node;
        if (definition) used.add(definition);
      }
    };
    add(placeholdersOf(request, this.file.document));
    for (const { value } of used) add(allPlaceholdersIn(value));
    return [...used].flatMap((definition) => this.secretDefinitions.get(definition) ?? []);
  }
}

function asWarnings(findings: readonly Finding[], file: RequestFile): Warning[] {
  return findings
    .filter(({ severity }) => severity === 'warning')
    .map(({ message, start }) => ({ message, location: file.locate(start) }));
}
