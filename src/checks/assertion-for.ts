import { escapeUnwritable } from '../query/format-path';

/** The `??` line which says that the value at a JSONPath is this JSON. */
export function assertionFor(path: string, json: string): string {
  const oneLine = json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\s+/g, (piece) =>
    piece.startsWith('"') ? escapeUnwritable(JSON.stringify(JSON.parse(piece))) : '',
  );
  return `?? body ${path} == ${oneLine}`;
}
