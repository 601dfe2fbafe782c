// npm start: builds, runs examples/ against the demo API, and in a terminal opens them in VS Code.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { loadDemo } from './demo.mjs';
import { cliFile, findOnPath, installDependencies, ProgramError, root } from './project.mjs';
import { run, runScript, temporaryFolder, vsixFile } from './project.mjs';
import { CodeServer, writeSettings } from './vscode/server.mjs';

const INSTALL_HINT = `To install the extension, run: code --install-extension "${vsixFile}"
Then choose "Reqline: Try the examples" in the command palette.`;

installDependencies();
runScript('package.mjs');
const { DEMO_HOST, USUAL_PORT, copyExamples, startDemoOnFreePort } = await loadDemo();

/** The files in examples/ name the usual port, so another port gets a copy. */
async function examplesFor(port) {
  if (port === USUAL_PORT) return path.join(root, 'examples');
  const folder = path.join(temporaryFolder('demo'), 'examples');
  await copyExamples(folder, port);
  console.log(`Port ${USUAL_PORT} is taken, so this uses a temporary copy of the examples in ${folder}.`);
  return folder;
}

async function runExamples(folder) {
  const command = spawn(process.execPath, [cliFile, 'run', path.basename(folder)], {
    cwd: path.dirname(folder),
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  const [status] = await once(command, 'exit');
  return status ?? 1;
}

function openInDesktop(folder, file) {
  const code = findOnPath('code');
  if (!code) return false;
  try {
    run(code, ['--new-window', `--extensionDevelopmentPath=${root}`, folder, file], { stdio: 'inherit' });
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    console.log('Desktop VS Code did not start, so the browser VS Code is used.');
    return false;
  }
  console.log('The examples are open in VS Code.');
  return true;
}

async function openInBrowser(folder, file) {
  const server = new CodeServer({ profile: temporaryFolder('profile') });
  writeSettings(server.userData, {});
  server.install([vsixFile]);
  await server.start();
  console.log(`Open this address in your browser:\n\n  ${server.url(folder, { openFile: file })}\n`);
}

const demo = await startDemoOnFreePort();
const folder = await examplesFor(demo.port);
console.log(`The demo API is at http://${DEMO_HOST}:${demo.port}.\n`);
process.exitCode = await runExamples(folder);
console.log(`\n${INSTALL_HINT}\n`);

if (process.stdin.isTTY && process.stdout.isTTY) {
  process.once('SIGINT', () => process.exit(0));
  const file = path.join(folder, 'basics.http');
  if (!openInDesktop(folder, file)) await openInBrowser(folder, file);
  console.log('The demo API keeps running. Press Ctrl+C to stop.');
} else {
  demo.close();
}
