// How many bytes of Reqline's JavaScript the extension host has loaded.
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const vscode = require('vscode');

const SETTLE_MS = 2000;

module.exports = async ({ text }) => {
  const extension = vscode.extensions.getExtension('reqline.reqline');
  const loadedBytes = async () => {
    await sleep(SETTLE_MS);
    const files = Object.keys(require.cache).filter((file) => file.startsWith(extension.extensionPath));
    return files.reduce((sum, file) => sum + fs.statSync(file).size, 0);
  };
  await extension.activate();
  const activated = await loadedBytes();
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: 'http', content: text }));
  return { activated, editing: await loadedBytes() };
};
