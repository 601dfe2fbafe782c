import readline from 'node:readline';
import { Writable } from 'node:stream';
import { printableLine } from '../../printable';
import type { Terminal } from './terminal';

/** Reads one line, asking on stderr. Gives `undefined` after Ctrl+C, Ctrl+D or an abort. */
export function askLine(
  terminal: Terminal,
  prompt: string,
  isMasked: boolean,
  signal: AbortSignal,
): Promise<string | undefined> {
  if (signal.aborted) return Promise.resolve(undefined);
  const { stream } = terminal.err;
  const output = isMasked ? new Writable({ write: (_chunk, _encoding, done) => done() }) : stream;
  return terminal.withoutStatus(
    () =>
      new Promise((resolve) => {
        const reader = readline.createInterface({ input: process.stdin, output, terminal: true, signal });
        let answer: string | undefined;
        reader.on('close', () => {
          if (isMasked || answer === undefined) stream.write('\n');
          resolve(answer);
        });
        // Only now is the terminal's own echo off.
        if (isMasked) stream.write(printableLine(prompt));
        reader.question(printableLine(prompt), (line) => {
          answer = line;
          reader.close();
        });
      }),
  );
}
