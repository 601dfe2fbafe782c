// Runs software that others wrote, on loopback, for the length of a suite.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

/** Debian puts servers outside an ordinary user's PATH. */
export const PROGRAM_ENVIRONMENT = { ...process.env, PATH: `${process.env.PATH}${path.delimiter}/usr/sbin` };

export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as net.AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function isListening(port: number): Promise<boolean> {
  const socket = net.connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Call inside `describe`. */
export function usePrograms() {
  const children: ChildProcess[] = [];
  let folder: string | undefined;
  after(async () => {
    await Promise.all(children.map((child) => child.kill('SIGKILL') && once(child, 'exit')));
    if (folder) fs.rmSync(folder, { recursive: true, force: true });
  });
  return {
    path: (name: string) => path.join((folder ??= fs.mkdtempSync(path.join(os.tmpdir(), 'interop-'))), name),

    /** Resolves once the program listens on the port. */
    async start(port: number, program: string, ...args: string[]): Promise<void> {
      const child = spawn(program, args, { env: PROGRAM_ENVIRONMENT });
      children.push(child);
      let output = '';
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
      for (const deadline = Date.now() + 15_000; !(await isListening(port)); await delay(25)) {
        if (child.exitCode !== null || Date.now() > deadline) throw new Error(`${program} did not start:\n${output}`);
      }
    },
  };
}
