import { LineCounter, parseDocument, visit } from 'yaml';
import { messageOf } from '../../errors';
import { ImportLimitError, UnreadableExportError } from '../errors';
import { exactNumber } from './data';

const MAX_ALIASES = 10_000;
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** Aliases share their value, so the result may hold cycles: whoever walks it must bound the walk. */
export function readYaml(text: string, file: string): unknown {
  const lineCounter = new LineCounter();
  // The check for repeated keys takes quadratic time, and the core schema leaves dates as text.
  const options = { lineCounter, prettyErrors: false, uniqueKeys: false, stringKeys: true, merge: true } as const;
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), {
    ...options,
    schema: 'core',
    resolveKnownTags: false,
    logLevel: 'error',
  });
  const [error] = document.errors;
  if (error) {
    const { line, col: column } = lineCounter.linePos(error.pos[0]);
    const cause = error.code === 'MULTIPLE_DOCS' ? 'it holds more than one document' : error.message;
    throw new UnreadableExportError(`This is not valid YAML: ${cause}.`, { location: { file, line, column } });
  }
  try {
    let aliases = 0;
    visit(document, {
      Alias: () => {
        if (++aliases > MAX_ALIASES) throw new RangeError(`It has more than ${MAX_ALIASES} aliases`);
      },
      Scalar: (_key, node) => {
        const source = node.source ?? '';
        if (typeof node.value === 'number' && JSON_NUMBER.test(source)) node.value = exactNumber(source);
      },
    });
    return document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (cause) {
    throw new ImportLimitError(`The YAML in ${file} cannot be expanded. ${messageOf(cause)}.`, { cause });
  }
}
