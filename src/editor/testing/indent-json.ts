import { applyEdits, format } from 'jsonc-parser';

/** Puts each member of an object or array on its own line, so that a diff shows which one differs. */
export function indentIfJson(text: string): string {
  try {
    if (typeof JSON.parse(text) !== 'object') return text;
  } catch {
    return text;
  }
  return applyEdits(text, format(text, undefined, { insertSpaces: true, tabSize: 2, eol: '\n' })).trim();
}
