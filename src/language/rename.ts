import { InputError } from '../errors';
import type { Token } from '../syntax/tree';
import type { Analysis } from './analysis';
import { occurrenceAt, occurrencesIn, type Occurrence } from './occurrences';
import { entriesNamed, scriptPlaces } from './origins';
import { touches, type Edit } from './places';
import { referencesOf, sharersOf } from './references';

export class RenameError extends InputError {
  override readonly name = 'RenameError';
}

const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_-]*$/u;
const DOTTED_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u;
const TITLE = /^[\p{L}\p{N}][^{}()#\r\n]*$/u;

/** The name that a rename at the offset would change. Throws a RenameError that says why there is none. */
export function nameToRename(analysis: Analysis, offset: number): Token {
  return symbolAt(analysis, offset).name;
}

/** Throws a RenameError rather than change what any request sends. */
export async function rename(analysis: Analysis, offset: number, newName: string): Promise<Edit[]> {
  const symbol = symbolAt(analysis, offset);
  const name = newName.trim();
  if (name === symbol.name.text) return [];
  if (!allowedNames(symbol).test(name) || /\.(?:request|response)\./.test(name))
    throw new RenameError('A name has letters, digits, "_" and "-".');
  const sharers = await sharersOf(symbol, analysis);
  for (const sharer of sharers) {
    requireWhole(sharer.analysis);
    if (await isTaken(name, sharer.analysis)) throw new RenameError(`The name ${name} is already in use.`);
  }
  return referencesOf(sharers).map(({ file, range }) => ({ file, range, text: name }));
}

function symbolAt(analysis: Analysis, offset: number): Occurrence {
  const symbol = occurrenceAt(analysis, offset);
  if (!symbol || !touches(symbol.name, offset)) throw new RenameError('Only a variable or a request can be renamed.');
  requireWhole(analysis);
  const { file, environment } = analysis;
  const { kind, name } = symbol;
  const isSetting = entriesNamed(name.text, environment.set).some(({ origin }) => origin === 'settings');
  if (kind === 'variable' && isSetting && !file.findVariable(name.text, 0))
    throw new RenameError(`${name.text} is defined in the settings, which a rename does not change.`);
  if (kind === 'variable' && name.text === 'host' && file.document.requests.some(({ url }) => url[0]?.text[0] === '/'))
    throw new RenameError('A URL that is only a path takes the variable host by that name.');
  return symbol;
}

function requireWhole({ obstacles: [obstacle] }: Analysis): void {
  if (obstacle) throw new RenameError(`Not every use can be found while a file is broken. ${obstacle.error.message}`);
}

/** A name may keep the freedom that it has: dots in a variable, or the words of a title. */
function allowedNames({ kind, name }: Occurrence): RegExp {
  if (NAME.test(name.text)) return NAME;
  return kind === 'request' ? TITLE : DOTTED_NAME;
}

/** Variables and requests share their names, since `{{login.token}}` may mean either. */
async function isTaken(name: string, analysis: Analysis): Promise<boolean> {
  const { file, environment } = analysis;
  return (
    (file.findVariable(name, 0) ?? file.findRequest(name, 0)) !== undefined ||
    entriesNamed(name, environment.set).length > 0 ||
    occurrencesIn(analysis).some((occurrence) => occurrence.defines && occurrence.name.text === name) ||
    (await scriptPlaces(name, analysis)).length > 0
  );
}
