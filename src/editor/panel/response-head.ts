import type { ReceivedResponse } from '../../body/response';

/** The status line and the headers, and the blank line after them. */
export function headOf({ httpVersion, status, statusText, headers }: ReceivedResponse, lineEnd: string): string {
  const fields = headers.map(({ name, value }) => `${name}: ${value}`);
  return [`HTTP/${httpVersion} ${status} ${statusText}`.trimEnd(), ...fields, '', ''].join(lineEnd);
}
