/** The JSON for a keyword as other languages spell it, such as Python's `True` and `None`. */
export function jsonKeywordFor(word: string): string | undefined {
  if (/^(?:true|false)$/i.test(word)) return word.toLowerCase();
  return /^(?:null|none|nil)$/i.test(word) ? 'null' : undefined;
}
