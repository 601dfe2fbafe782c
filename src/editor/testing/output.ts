import path from 'node:path';
import type { Warning } from '../../errors';
import { withQuotedCode } from '../../message-code';
import { printable } from '../../printable';
import type { RequestResult } from '../../run/events';
import { formatDuration } from '../../units';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

/** A text for the Test Results terminal. Control characters in it are shown, never obeyed. */
export function terminalLine(text: string, colour?: keyof typeof COLOURS, indent = ''): string {
  const plain = indent + printable(text).replaceAll('\n', `\r\n${indent}`);
  return `${colour ? `\x1b[${COLOURS[colour]}m${plain}\x1b[0m` : plain}\r\n`;
}

/** One request, its script logs and its checks, with secrets masked. */
export function outputOf({
  attempt,
  request,
  response,
  checks,
  logs,
  notes,
  warnings = [],
  error,
  skipReason,
  durationMs,
}: RequestResult): string {
  const { method, url } = request ?? attempt.source;
  const detail = (text: string, colour?: keyof typeof COLOURS): string =>
    terminalLine(attempt.secrets.mask(text), colour, '  ');
  const ownMessage = (text: string, colour: keyof typeof COLOURS): string =>
    terminalLine(withQuotedCode(attempt.secrets.mask(text)), colour, '  ');
  return [
    terminalLine(attempt.secrets.mask(`${method} ${url}`), 'bold'),
    response
      ? detail(`${`${response.status} ${response.statusText}`.trim()} in ${formatDuration(durationMs)}`, 'dim')
      : '',
    ...warnings.map((warning) => ownMessage(warningText(warning), 'yellow')),
    ...notes.map((note) => ownMessage(note, 'dim')),
    ...logs.map(({ level, text }) => detail(text, ({ log: undefined, warn: 'yellow', error: 'red' } as const)[level])),
    ...checks.map(({ name, passed, message = name }) =>
      passed ? detail(`✓ ${name}`, 'green') : detail(`✗ ${name}${message === name ? '' : `\n  ${message}`}`, 'red'),
    ),
    error ? ownMessage(error.message, 'red') : '',
    skipReason ? ownMessage(`Skipped: ${skipReason}`, 'yellow') : '',
  ].join('');
}

function warningText({ message, location }: Warning): string {
  return `Warning: ${message}${location ? ` (${path.basename(location.file)}:${location.line})` : ''}`;
}
