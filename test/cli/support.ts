import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { assetPath } from '../../src/assets';
import { type Files, useFolder } from '../support/files';
import { type Answer, useServer } from '../support/server';

export const CLI = assetPath('cli.js');

export interface CommandOptions {
  env?: Record<string, string>;
  /** Inside the test's folder. */
  cwd?: string;
}

/** util-linux's `script` gives a program a real terminal. */
export const hasTerminal = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0;

function follow(child: ChildProcessWithoutNullStreams) {
  const out: Buffer[] = [];
  const err: Buffer[] = [];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  const ended = once(child, 'close').then(([status]) => {
    const bytes = Buffer.concat(out);
    return { status: status as number | null, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() };
  });
  return {
    child,
    ended,
    /** Resolves once stdout has shown the text. */
    async printed(text: string | RegExp) {
      const isThere = (all: string) => (typeof text === 'string' ? all.includes(text) : text.test(all));
      while (!isThere(Buffer.concat(out).toString())) {
        const end = await Promise.race([once(child.stdout, 'data'), ended]);
        if (!Array.isArray(end)) throw new Error(`The command ended without "${text}":\n${end.stdout}${end.stderr}`);
      }
    },
  };
}

/**
 * Call inside a `describe`. Each test gets a folder, a recording server and the built command.
 * In text files, `$BASE` stands for the server's origin and `$HOST` for its host and port.
 */
export function useCommand(routes: Record<string, Answer> = {}) {
  const children: ChildProcessWithoutNullStreams[] = [];
  afterEach(() => children.splice(0).forEach((child) => child.kill('SIGKILL')));
  const folder = useFolder();
  const server = useServer(routes);
  const fill = (text: string) => text.replaceAll('$BASE', server.base).replaceAll('$HOST', server.host);

  const command = {
    folder,
    server,

    write(files: Files) {
      const filled = Object.entries(files).map(([name, data]) => [name, typeof data === 'string' ? fill(data) : data]);
      folder.write(Object.fromEntries(filled));
    },

    /** Starts any program in the test's surroundings, with nothing reading its output yet. */
    spawn(program: string, args: string[], { env, cwd = '.' }: CommandOptions = {}) {
      const outer = path.dirname(folder.root);
      const { PATH, SystemRoot } = process.env;
      const child = spawn(program, args, {
        cwd: folder.path(cwd),
        env: { PATH, SystemRoot, HOME: outer, TMPDIR: outer, TEMP: outer, ...env },
      });
      children.push(child);
      return child;
    },

    start: (args: string[], options?: CommandOptions) =>
      follow(command.spawn(process.execPath, [CLI, ...args], options)),

    reqline: (args: string[], options?: CommandOptions) => command.start(args, options).ended,

    /** Writes the text as `main.http` and runs that file. */
    run(text: string, flags: string[] = [], options?: CommandOptions) {
      command.write({ 'main.http': text });
      return command.reqline(['run', 'main.http', ...flags], options);
    },

    /** Runs a shell line in which `reqline` is the command. Needs a POSIX shell. */
    shell: (line: string) => follow(command.spawn('sh', ['-c', withCommand(line)])).ended,

    /** The same on a terminal: what is written to `child.stdin` is typed, and stdout is all that the screen gets. */
    onTerminal: (line: string, env?: Record<string, string>) =>
      follow(command.spawn('script', ['-qec', withCommand(line), '/dev/null'], { env: { TERM: 'xterm', ...env } })),
  };
  return command;
}

function withCommand(line: string) {
  return line.replace('reqline ', () => `exec '${process.execPath}' '${CLI}' `);
}

export function needs(isAvailable: boolean) {
  return isAvailable ? it : it.skip;
}

export const onPosix = needs(process.platform !== 'win32');
