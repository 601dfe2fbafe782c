import { TextDecoder, TextEncoder, utf8Of } from './bytes';
import { crypto } from './crypto';
import { DOMParser, xpath } from './dom';
import { Driver } from './driver';
import { callHost, setup, unsupported } from './host';
import { installExactJson, jsonPath } from './json';
import { jwt } from './jwt';
import { keepLateErrors } from './late-errors';
import { console } from './log';
import { $random, DYNAMIC_VALUES } from './random';
import { request } from './request';
import { responseOf } from './response';
import { URLSearchParams } from './search-params';
import { Timers } from './timers';
import { variablesOf } from './variables';

const SHELL_CALLS = ['exec', 'execSync', 'execFile', 'execFileSync', 'spawn', 'spawnSync'];

const timers = new Timers();
const driver = new Driver(timers);
const base64 = {
  atob: (text: string): string => callHost('atob', String(text)),
  btoa: (text: string): string => callHost('btoa', String(text)),
};
/** In the order in which they hide each other. */
const variables = {
  request: request.variables,
  file: variablesOf('file'),
  global: { ...variablesOf('global'), headers: variablesOf('headers') },
  environment: request.environment,
};

/** A script may still assign to the name, as it can to any global. */
function defineLazy(name: string, get: () => unknown): void {
  const set = (value: unknown): void => void Object.defineProperty(globalThis, name, { value, writable: true });
  Object.defineProperty(globalThis, name, { get, set, configurable: true });
}

// An error deep in an imported file is shown at the line of the script that led there.
Error.stackTraceLimit = 64;
installExactJson();
keepLateErrors();
Object.assign(globalThis, {
  driver,
  client: {
    test: driver.addTest,
    assert: driver.assert,
    exit: driver.exit,
    log: console.log,
    global: variables.global,
    variables,
  },
  request,
  console,
  jsonPath,
  xpath,
  crypto,
  jwt,
  $random,
  ...base64,
  Window: base64,
  DOMParser,
  URLSearchParams,
  TextEncoder,
  TextDecoder,
  string2byteArray: utf8Of,
  sleep: timers.sleep,
  setTimeout: timers.setTimeout,
  clearTimeout: timers.clearTimeout,
  ...Object.fromEntries(SHELL_CALLS.map((name) => [name, unsupported(`${name}()`, 'a script cannot start programs')])),
});
if (setup.response) Object.assign(globalThis, { response: responseOf(setup.response) });
for (const [name, get] of Object.entries(DYNAMIC_VALUES)) defineLazy(name, get);
defineLazy('$env', unsupported('$env', 'a script has no process. Define "@name = {{$processEnv NAME}}" and read that'));

if (setup.isExpression) {
  for (const scope of ['request', 'file', 'global', 'environment'] as const) {
    for (const name of callHost('names', scope))
      if (!(name in globalThis)) defineLazy(name, () => variables[scope].get(name));
  }
}
