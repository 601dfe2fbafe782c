import path from 'node:path';
import type { Node } from 'jsonc-parser';
import type { SourceLocation } from '../../errors';
import { LineIndex } from '../../syntax/lines';
import { FileError } from '../errors';
import { jsonOf, membersOf, parseJsonc } from '../jsonc';
import type { EnvironmentEntry, EnvironmentSource } from './entries';

/** Deeper members are still reached through their parent's JSON. */
const DEEPEST_DOTTED_NAME = 8;

/** Reads an environment file; without `file`, the JSON of the settings. */
export function readSource(text: string, origin: EnvironmentEntry['origin'], file?: string): EnvironmentSource {
  const lines = new LineIndex(text);
  const locate = (offset: number): SourceLocation | undefined => {
    const { line, character } = lines.positionAt(offset);
    return file === undefined ? undefined : { file, line: line + 1, column: character + 1 };
  };
  const requireObject = (node: Node | undefined, expected: string): void => {
    if (node && node.type !== 'object')
      throw new FileError(`In ${path.basename(file ?? 'settings')}, ${expected}.`, { location: locate(node.offset) });
  };
  const entriesOf = (object: Node, environment: string, parents: readonly string[]): EnvironmentEntry[] =>
    membersOf(object).flatMap(([key, value]) => {
      const keys = [...parents, String(key.value)];
      const entry = {
        name: keys.join('.'),
        keys,
        json: jsonOf(value, text),
        environment,
        origin,
        location: locate(key.offset + 1),
      };
      return [entry, ...(keys.length < DEEPEST_DOTTED_NAME ? entriesOf(value, environment, keys) : [])];
    });

  const tree = parseJsonc(text, file ?? 'settings');
  requireObject(tree, 'the top level must be an object of environments');
  const environments = new Map<string, EnvironmentEntry[]>();
  for (const [key, value] of membersOf(tree)) {
    const name = String(key.value);
    if (name === '$schema') continue;
    requireObject(value, `"${name}" must be an environment, as in { "dev": { "${name}": … } }`);
    environments.set(name, entriesOf(value, name, []));
  }
  return { origin, file, environments };
}
