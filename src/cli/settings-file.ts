import type { Node } from 'jsonc-parser';
import { FileError } from '../prepare/errors';
import { jsonOf, membersOf, parseJsonc } from '../prepare/jsonc';
import type { SettingReader } from '../prepare/settings';
import { STRING_OR_NUMBER } from '../query/exact';

/** Reads VS Code's settings.json, where `"a.b": 1` and `"a": { "b": 1 }` are the same and `"[http]"` wins. */
export function settingReaderOf(text: string, file: string): SettingReader {
  const tree = parseJsonc(text, file);
  if (tree && tree.type !== 'object')
    throw new FileError('settings.json must hold an object of settings.', { location: { file, line: 1 } });
  const forHttp = membersOf(tree).findLast(([name]) => String(name.value).includes('[http]'))?.[1];
  return (key) => {
    const node = find(forHttp, key) ?? find(tree, key);
    return node && valueOf(node, text, file);
  };
}

function find(object: Node | undefined, key: string): Node | undefined {
  for (const [nameNode, value] of membersOf(object).reverse()) {
    const name = String(nameNode.value);
    if (name === key) return value;
    const nested = key.startsWith(`${name}.`) && find(value, key.slice(name.length + 1));
    if (nested) return nested;
  }
  return undefined;
}

/** Inside an object, a number that reading would change becomes its text, so that a long id is sent as written. */
function valueOf(node: Node, text: string, file: string): unknown {
  const keepDigits = (token: string): string =>
    token.startsWith('"') || String(Number(token)) === token ? token : `"${token}"`;
  try {
    const json = jsonOf(node, text);
    return JSON.parse(node.type === 'object' ? json.replace(STRING_OR_NUMBER, keepDigits) : json);
  } catch (cause) {
    throw new FileError('settings.json nests too deeply to be read.', { location: { file, line: 1 }, cause });
  }
}
