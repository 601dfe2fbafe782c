import { dynamicName } from '../prepare/variables/catalog';
import { lookUp } from '../prepare/variables/lookup';
import { LineIndex } from '../syntax/lines';
import { parseReference } from '../syntax/placeholders';
import { contextAt, type Analysis } from './analysis';
import { ifPossible } from './attempt';
import { FileFinder, filePathsIn } from './file-paths';
import { occurrenceAt, occurrencesIn, viewpointOf, type Occurrence } from './occurrences';
import { entriesNamed, placeOfEntry, scriptPlaces } from './origins';
import { placeholderAt } from './placeholder-at';
import { placeOf, touches, type Place } from './places';
import { localNamesOf } from './templates';

const FILE_START = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

/** Where the name, the `.env` or OAuth entry, or the file at the offset is defined. */
export async function findDefinitions(analysis: Analysis, offset: number): Promise<Place[]> {
  const { document } = analysis.file;
  const occurrence = occurrenceAt(analysis, offset);
  if (occurrence?.defines) return [placeOf(analysis.file.file, document.lines, occurrence.name)];
  if (occurrence)
    return occurrence.kind === 'request' ? ofRequest(occurrence, analysis) : ofVariable(occurrence, analysis);
  const expression = placeholderAt(document, offset)?.placeholder.expression.text;
  if (expression !== undefined) return ofDynamic(expression, analysis);
  const filePath = filePathsIn(document).find(({ path }) => touches(path, offset));
  const found = filePath && (await new FileFinder(analysis).existing(filePath));
  return found ? [{ file: found.file, range: FILE_START }] : [];
}

function ofRequest(occurrence: Occurrence, { file }: Analysis): Place[] {
  const target = file.findRequest(occurrence.name.text, viewpointOf(occurrence));
  const label = [target?.node.name, target?.node.title].find((token) => token?.text === occurrence.name.text);
  return target && label ? [placeOf(target.owner.file, target.owner.document.lines, label)] : [];
}

async function ofVariable(occurrence: Occurrence, analysis: Analysis): Promise<Place[]> {
  const { file, environment } = analysis;
  const { name, expression = name, request, inside } = occurrence;
  const here = (span: Occurrence['name']): Place => placeOf(file.file, file.document.lines, span);
  const local = request && localNamesOf(request).find(({ text }) => text === name.text);
  if (local) return [here(local)];
  const context = contextAt(analysis, viewpointOf(occurrence));
  const namesAnEntry = /^\$[^.]/.test(expression.text);
  const binding = namesAnEntry ? undefined : lookUp(name.text, context, inside && { owner: file, node: inside });
  if (binding?.kind === 'file') {
    const { owner, node } = binding.definition;
    return [placeOf(owner.file, owner.document.lines, node.name)];
  }
  const places = [...(await scriptPlaces(name.text, analysis)), ...ofEntry([expression.text, name.text], analysis)];
  if (places.length > 0 || environment.get(name.text)) return places;
  // A definition may use the prompt of any request, and any request the override of a `run` line.
  return occurrencesIn(analysis)
    .filter((other) => other.defines && other.kind === 'variable' && other.name.text === name.text)
    .map((other) => here(other.name));
}

/** The first of the names that is an entry: the one in force, else that of each environment that has it. */
function ofEntry(names: readonly string[], { environment }: Analysis): Place[] {
  for (const name of names) {
    const inForce = environment.get(name);
    const entries = inForce ? [inForce] : entriesNamed(name, environment.set);
    if (entries.length > 0) return entries.flatMap((entry) => placeOfEntry(entry) ?? []);
  }
  return [];
}

async function ofDynamic(expression: string, analysis: Analysis): Promise<Place[]> {
  const reference = parseReference(expression);
  if (reference.kind !== 'dynamic') return [];
  const name = dynamicName(reference.name);
  if (name === '$dotenv') return inDotenv(reference.argumentText, analysis);
  const id = reference.argumentText.replace(/^[\s("']+|[\s)"']+$/g, '');
  return name?.startsWith('$auth.') ? ofEntry([`Security.Auth.${id}`], analysis) : [];
}

/** The last file and the last line win. */
async function inDotenv(name: string, analysis: Analysis): Promise<Place[]> {
  for (const file of (await ifPossible(analysis.dotenv()))?.files.toReversed() ?? []) {
    const text = (await ifPossible(analysis.access.readText(file))) ?? '';
    const keys = [...text.matchAll(/^([ \t]*(?:export[ \t]+)?)([\w.-]+)[ \t]*[=:]/gm)];
    const key = keys.findLast((match) => match[2] === name);
    const start = key && key.index + (key[1] ?? '').length;
    if (start !== undefined) return [placeOf(file, new LineIndex(text), { start, end: start + name.length })];
  }
  return [];
}
