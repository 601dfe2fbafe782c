import path from 'node:path';
import { suggestFileName, type NamedResponse } from '../../body/file-name';
import { isBinary, type BodyKind } from '../../view/body-kind';
import { signatureOf } from '../../view/signatures';

/** The extensions that suit a kind; the first replaces any other. */
const EXTENSIONS: Partial<Record<BodyKind, readonly string[]>> = {
  json: ['.json'],
  ndjson: ['.jsonl'],
  xml: ['.xml'],
  html: ['.html'],
  svg: ['.svg'],
  pdf: ['.pdf'],
  yaml: ['.yaml', '.yml'],
  javascript: ['.js', '.mjs', '.cjs'],
  css: ['.css'],
  csv: ['.csv'],
  tsv: ['.tsv'],
  events: ['.txt'],
  socket: ['.txt'],
};

/** What a system starts, installs or follows on a double click, or as soon as it lists the folder. */
const LAUNCHED = new RegExp(
  `^\\.(${[
    'exe|com|scr|pif|cpl|msc|msi|msp|msix|appx|appinstaller|application|appref-ms|gadget|hta|chm|jar|jnlp|vsix',
    'bat|cmd|vb|vbe|vbs|jse|ws|wsc|wsf|wsh|reg|inf|lnk|url|scf|library-ms|search-ms|searchconnector-ms|settingcontent-ms',
    'app|command|terminal|tool|pkg|webloc|inetloc|fileloc|desktop|appimage|run|code-workspace',
  ].join('|')})$`,
  'i',
);

/** The name under which a body opens in an editor: the server's or the URL's, with an extension that its bytes bear out. */
export function editorFileName(response: NamedResponse, kind: BodyKind, head: Buffer): string {
  const stem = editorStem(response);
  // The first name that the table of media types has for MP3 is one that no player knows.
  const ext = path.extname(suggestFileName(response)).replace(/^\.mpga$/, '.mp3');
  const suitable = EXTENSIONS[kind];
  if (suitable) return stem + (suitable.find((each) => each === ext.toLowerCase()) ?? suitable[0]);
  const signed = signatureOf(head)?.extension;
  if (signed) return stem + (signed === '.jpg' && /^\.jpeg$/i.test(ext) ? ext : signed);
  const inert = isBinary(kind) ? '.bin' : '.txt';
  return stem + ext + (ext === '' || LAUNCHED.test(ext) ? inert : '');
}

/** Linters and formatters would run a file that has a name such as `eslint.config.js` as soon as it opens. */
export function editorStem(response: NamedResponse): string {
  return path.parse(suggestFileName(response)).name.replace(/\.(?=config$)/i, '-');
}
