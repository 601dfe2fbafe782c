import path from 'node:path';
import { isSecretEntry, textOfJson, type EnvironmentEntry } from '../prepare/environment/entries';
import { MASK } from '../prepare/secrets';
import { requestAt } from '../syntax/locate';
import { withImports, type Analysis } from './analysis';
import { namesSetBy, scriptsOf } from './scripts';
import { localNamesOf } from './templates';

export interface KnownVariable {
  readonly name: string;
  /** Where it comes from, in a word or two. */
  readonly origin: string;
  /** As written. That of a private file is masked. */
  readonly value?: string;
}

/** The variables that a placeholder at the offset could name, each once, by precedence. */
export async function knownVariables(analysis: Analysis, offset: number): Promise<KnownVariable[]> {
  const { file, environment, access, project } = analysis;
  const known = new Map<string, KnownVariable>();
  const add = (name: string, origin: string, value?: string): void => {
    if (!known.has(name)) known.set(name, { name, origin, value });
  };
  const request = requestAt(file.document, offset);
  for (const { text } of request ? localNamesOf(request) : []) add(text, 'this request');
  for (const owner of withImports(analysis)) {
    for (const { name } of owner.document.variables) {
      const value = file.findVariable(name.text, offset)?.node.value.text;
      add(name.text, owner === file ? 'this file' : path.basename(owner.file), value);
    }
  }
  for (const entry of environment.variables) add(entry.name, entry.environment, shownValue(entry));
  const nearby = (await project.neighboursOf(file.file)).flatMap(({ scripts }) => scripts);
  for (const name of namesSetBy([...(await scriptsOf(withImports(analysis), access)), ...nearby])) add(name, 'script');
  for (const other of environment.set.names) {
    for (const { name } of environment.set.select(other).variables) {
      if (!known.has(name)) add(name, environment.set.namesDefining(name).join(', '));
    }
  }
  return [...known.values()];
}

function shownValue(entry: EnvironmentEntry): string {
  return isSecretEntry(entry) ? MASK : textOfJson(entry.json);
}

/** From `# @name`, and with `withTitles` from `###` lines too, which `run` and `@ref` accept. */
export function knownRequests(analysis: Analysis, withTitles: boolean): string[] {
  const requests = withImports(analysis).flatMap(({ document }) => document.requests);
  return [...new Set(requests.flatMap(({ name, title }) => (name ?? (withTitles ? title : undefined))?.text ?? []))];
}
