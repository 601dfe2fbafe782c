const RENAMED: Readonly<Record<string, string>> = { big5: 'cp950', ibm866: 'cp866', macintosh: 'macroman' };
const SAME = /^(utf-16[lb]e|windows-\d+|iso-8859-\d+|koi8-[ru]|gbk|gb18030|euc-(jp|kr)|shift_jis)$/;

/** VS Code's name for a standard charset other than UTF-8; `undefined` for one that it cannot read. */
export function editorEncodingOf(encoding: string): string | undefined {
  return RENAMED[encoding] ?? (SAME.test(encoding) ? encoding.replace(/[-_]/g, '') : undefined);
}
