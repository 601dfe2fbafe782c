import type { FileAccess } from '../prepare/file-access';
import type { RequestFile } from '../prepare/request-file';
import { LineIndex } from '../syntax/lines';
import { detachedToken } from '../syntax/placeholders';
import { slice } from '../syntax/source-line';
import type { Token } from '../syntax/tree';
import { ifPossible } from './attempt';

/** A script's code, and the file and lines that its offsets count in. */
export interface Script {
  readonly file: string;
  readonly lines: LineIndex;
  readonly code: Token;
}

export interface ScriptVariable {
  readonly name: Token;
  readonly isSet: boolean;
}

const STORE = String.raw`\b(?:global|variables|environment|request|file)\s*\.\s*`;
const QUOTED_NAME = String.raw`\s*\(\s*(?<quote>["'\`])(?<name>[^"'\`\\\s{}]+)\k<quote>\s*[,)]`;
const NAMED_CALL = new RegExp(`${STORE}(?<method>set|get|clear)${QUOTED_NAME}`, 'dg');
const COMPUTED_SET = new RegExp(String.raw`${STORE}set\b(?!${QUOTED_NAME})`);
/** As in `const { global } = client` and `const store = client.global`. */
const STORE_PASSED_ON = /\b(?:client\.global|request\.variables)\s*(?:[;,)[]|$(?!\s*\.))|\}\s*=\s*client\.global\b/m;
const LOCAL_IMPORT = /\b(?:from|import)\s*\(?\s*["'](\.{1,2}\/[^"'\r\n]+)["']/g;
const MOST_SCRIPT_FILES = 200;

/** The inline scripts of request files, their script files, and the modules that those import. */
export async function scriptsOf(
  files: readonly Pick<RequestFile, 'file' | 'document'>[],
  access: FileAccess,
): Promise<Script[]> {
  const scripts: Script[] = [];
  const asked = new Set<string>();
  const read = new Set<string>();
  const addFile = async (written: string, from: string): Promise<void> => {
    const key = `${from}\n${written}`;
    if (asked.has(key) || read.size >= MOST_SCRIPT_FILES) return;
    asked.add(key);
    const file = (await ifPossible(access.find(written, from)))?.file;
    if (file === undefined || read.has(file)) return;
    read.add(file);
    const text = await ifPossible(access.readText(file));
    if (text !== undefined) scripts.push({ file, lines: new LineIndex(text), code: detachedToken(text) });
  };
  for (const { file, document } of files) {
    const scripted = document.requests.filter((one) => one.scriptsBefore.length + one.scriptsAfter.length > 0);
    for (const script of scripted.flatMap((request) => request.scriptsBefore.concat(request.scriptsAfter))) {
      if ('code' in script) scripts.push({ file, lines: document.lines, code: script.code });
      else await addFile(script.path.text, file);
    }
  }
  // The list grows while it is walked.
  for (const { file, code } of scripts) {
    if (!code.text.includes('./')) continue;
    for (const [, specifier = ''] of code.text.matchAll(LOCAL_IMPORT)) await addFile(specifier, file);
  }
  return scripts;
}

/** The variables that code sets, reads or clears by a name in quotes. */
export function variablesInScript(code: Token): ScriptVariable[] {
  return [...code.text.matchAll(NAMED_CALL)].map(({ groups, indices }) => {
    const [from, to] = indices?.groups?.name ?? [0, 0];
    return { name: slice(code, from, to), isSet: groups?.method === 'set' };
  });
}

export function namesSetBy(scripts: readonly Script[]): Set<string> {
  const names = new Set<string>();
  for (const { code } of scripts) {
    for (const { name, isSet } of variablesInScript(code)) if (isSet) names.add(name.text);
  }
  return names;
}

/** Whether it may set variables whose names only running it would tell. */
export function setsComputedNames({ code }: Script): boolean {
  return COMPUTED_SET.test(code.text) || STORE_PASSED_ON.test(code.text);
}
