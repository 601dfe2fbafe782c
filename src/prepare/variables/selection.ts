import { textOfJson } from '../environment/entries';
import { isJson } from '../placement/json';
import { selectIn, type Value } from './value';

/** What a name, or a path into a variable, stands for. */
export interface Selection {
  readonly value: Value;
  /** Present for an array that a request is sent for, once for each. */
  readonly elements?: readonly Value[];
  /** Whether the array is a loop also where a JSON value stands. */
  readonly loopsInJson: boolean;
}

/** `undefined` if the path leads nowhere. A path that can have several matches gives the array of them. */
export async function select(holder: Value, path: string | undefined): Promise<Selection | undefined> {
  if (holder.origin === 'unresolved') return { value: holder, loopsInJson: false };
  const matches = path === undefined ? [holder] : ((await selectIn(holder, path)) ?? []);
  const isList = path !== undefined && /\*|\.\.|\[\?/.test(path);
  const value = isList
    ? { ...holder, pieces: undefined, json: `[${matches.map(({ json }) => json).join(',')}]` }
    : matches[0];
  if (!value) return undefined;
  const { origin, isItem, entry, json } = value;
  if (isItem || (origin !== 'written' && origin !== 'script') || !json.startsWith('['))
    return { value, loopsInJson: false };
  const elements = isList ? matches : ((await selectIn(value, '$[*]')) ?? []);
  const isMeantToLoop = origin === 'script' || (entry !== undefined && entry.origin !== 'settings');
  return { value, elements, loopsInJson: isMeantToLoop && elements.every(({ json }) => isJson(textOfJson(json))) };
}
