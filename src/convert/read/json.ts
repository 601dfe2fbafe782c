import { printParseErrorCode, visit } from 'jsonc-parser';
import { ImportLimitError, UnreadableExportError } from '../errors';
import { exactNumber } from './data';

const MAX_DEPTH = 200;

/** Keeps numbers exact, allows comments and trailing commas, and names the line of a mistake. */
export function readJson(text: string, file: string): unknown {
  const root: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [root];
  let key = '';
  const add = (value: unknown): void => {
    const parent = open.at(-1) ?? root;
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  };
  const begin = (container: (typeof open)[number], line: number): void => {
    if (open.length > MAX_DEPTH) {
      const message = `The JSON is nested more than ${MAX_DEPTH} levels deep.`;
      throw new ImportLimitError(message, { location: { file, line: line + 1 } });
    }
    add(container);
    open.push(container);
  };
  visit(
    text,
    {
      // With no prototype, a key named __proto__ is only a key.
      onObjectBegin: (_offset, _length, line) => begin(Object.create(null) as Record<string, unknown>, line),
      onArrayBegin: (_offset, _length, line) => begin([], line),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty: (name) => (key = name),
      onLiteralValue: (value: unknown, offset, length) =>
        add(typeof value === 'number' ? exactNumber(text.slice(offset, offset + length)) : value),
      onError: (code, _offset, _length, line, character) => {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        throw new UnreadableExportError(`This is not valid JSON: ${cause.toLowerCase()}.`, {
          location: { file, line: line + 1, column: character + 1 },
        });
      },
    },
    { allowTrailingComma: true },
  );
  return root[0];
}
