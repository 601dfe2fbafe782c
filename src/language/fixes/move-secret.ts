import { SHARED } from '../../prepare/environment/entries';
import type { Analysis } from '../analysis';
import { knownVariables } from '../known-names';
import { entriesNamed, scriptPlaces } from '../origins';
import type { Edit } from '../places';
import type { Finding } from '../problems/finding';
import { addToEnvironment } from './environment-edit';
import { freeName, removeLines, replace, type Fix } from './fix';

/** Into the chosen environment, or into `$shared`, where every environment sends what it sent before. */
export async function moveSecretFixes(secret: Finding, analysis: Analysis): Promise<Fix[]> {
  const value = analysis.file.document.text.slice(secret.start, secret.end);
  const { name, edit } = (await withoutDefinition(secret, analysis)) ?? (await withPlaceholder(secret, analysis));
  const fixes: Fix[] = [];
  for (const environment of new Set([analysis.environment.name ?? SHARED, SHARED])) {
    const added = await addToEnvironment({ environment, name, value, isPrivate: true }, analysis);
    if (!added) continue;
    const where = environment === SHARED ? 'every environment' : environment;
    const title = `Move the secret to ${added.fileName}, for ${where}`;
    fixes.push({ ...added, title, edits: [...added.edits, edit], caret: undefined, isPreferred: fixes.length === 0 });
  }
  return fixes;
}

/** A definition that is nothing but the secret goes, unless it hides something else of its name. */
async function withoutDefinition(
  secret: Finding,
  analysis: Analysis,
): Promise<{ name: string; edit: Edit } | undefined> {
  const { file, environment } = analysis;
  const name = secret.subject ?? '';
  const [definition, ...others] = [file, ...file.imported].flatMap((owner) => owner.definitionsOf(name));
  if (definition?.value.start !== secret.start || others.length > 0) return undefined;
  if (entriesNamed(name, environment.set).length + (await scriptPlaces(name, analysis)).length > 0) return undefined;
  const { lines } = file.document;
  const line = lines.lineAt(definition.start);
  return { name, edit: removeLines(analysis, line, line) };
}

async function withPlaceholder(secret: Finding, analysis: Analysis): Promise<{ name: string; edit: Edit }> {
  const taken = new Set((await knownVariables(analysis, secret.start)).map(({ name }) => name));
  const name = freeName(camelCase(secret.subject ?? 'secret'), (candidate) => taken.has(candidate));
  return { name, edit: replace(analysis, secret, `{{${name}}}`) };
}

/** `X-API-Key` becomes `apiKey`. */
function camelCase(name: string): string {
  const words = name
    .replace(/^x-/i, '')
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
  if (words.length === 1) return words.join('');
  return words
    .map((word, index) => (index > 0 ? word.charAt(0).toUpperCase() + word.slice(1).toLowerCase() : word.toLowerCase()))
    .join('');
}
