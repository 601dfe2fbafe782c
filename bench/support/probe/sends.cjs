// Clicks lenses many times, and tells what the extension host holds before and after.
const fs = require('node:fs');
const os = require('node:os');
const { setTimeout: sleep } = require('node:timers/promises');
const v8 = require('node:v8');
const vm = require('node:vm');
const vscode = require('vscode');

const SETTLE_MS = 3000;
const STEADY_BYTES = 500_000;
const { executeCommand } = vscode.commands;

async function holdings() {
  await sleep(SETTLE_MS);
  v8.setFlagsFromString('--expose-gc');
  const collect = vm.runInNewContext('gc');
  for (let pass = 0; pass < 3; pass++) await sleep(100).then(() => collect());
  const { heapUsed, external } = process.memoryUsage();
  const temporary = fs.readdirSync(os.tmpdir(), { recursive: true, withFileTypes: true });
  return {
    memory: heapUsed + external,
    // Unlike getActiveResourcesInfo(), the report also lists the idle sockets of a pool.
    sockets: process.report.getReport().libuv.filter(({ type }) => type === 'tcp').length,
    temporaryFiles: temporary.filter((entry) => entry.isFile()).length,
  };
}

/** Buffers are still being let go for some seconds after the last send, so this waits until memory stops falling. */
async function settledHoldings() {
  let previous = await holdings();
  for (;;) {
    const current = await holdings();
    if (previous.memory - current.memory < STEADY_BYTES) return current;
    previous = current;
  }
}

module.exports = async ({ text, warmUps, sends }) => {
  await vscode.extensions.getExtension('reqline.reqline').activate();
  const document = await vscode.workspace.openTextDocument({ language: 'http', content: text });
  await vscode.window.showTextDocument(document);
  const lenses = await executeCommand('vscode.executeCodeLensProvider', document.uri, 1000);
  const commands = lenses.map(({ command }) => command).filter(({ title }) => title === 'Send request');
  const send = async (count) => {
    for (let index = 0; index < count; index++) {
      const { command, arguments: args } = commands[index % commands.length];
      await executeCommand(command, ...args);
    }
  };
  await send(warmUps);
  const idle = await settledHoldings();
  await send(sends);
  return { idle, after: await settledHoldings() };
};
