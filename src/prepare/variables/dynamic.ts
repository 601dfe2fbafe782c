import path from 'node:path';
import { SHARED, textOfJson } from '../environment/entries';
import { UntrustedError, VariableError } from '../errors';
import { isRecord } from '../settings';
import { DYNAMIC_VARIABLES, type DynamicName } from './catalog';
import type { Question, ScopeContext } from './context';
import type { Piece } from './pieces';

export interface DynamicCall {
  readonly name: DynamicName;
  readonly writtenName: string;
  readonly argumentText: string;
  readonly context: ScopeContext;
  /** Substitutes the placeholders in text from the environment. */
  readonly expand: (text: string) => Promise<string>;
}

/** `undefined` where a preview cannot know the value. */
export async function dynamicValue(call: DynamicCall): Promise<string | undefined> {
  const { name, argumentText, context } = call;
  switch (name) {
    case '$timestamp':
    case '$isoTimestamp':
    case '$datetime':
    case '$localDatetime':
      return (await import('./time')).timeValue(name, argumentText);
    case '$processEnv':
    case '$env':
      return asSecret(context, processValue(call));
    case '$dotenv':
      return asSecret(context, await dotenvValue(call));
    case '$secret':
      return asSecret(context, await context.live.namedSecret(requiredArgument(call)));
    case '$auth.token':
    case '$auth.idToken':
      return asSecret(context, await token(call));
    case '$projectRoot':
      return projectRoot(context);
    case '$historyFolder':
      return path.join(projectRoot(context), '.idea', 'httpRequests');
    case '$index':
      return String(context.loopIndex);
    case '$password':
      return asSecret(context, await answer(call));
    case '$prompt':
    case '$input':
    case '$pick':
      return answer(call);
    case '$shared':
      throw new VariableError(`${SHARED} has no variable "${argumentText}".`);
    default:
      return (await import('./random')).randomValue(name, argumentText);
  }
}

/** The process and `.env` hold what the user typed; all else that is dynamic is data. */
export function traitsOf(name: DynamicName): Pick<Piece, 'origin' | 'isSecret'> {
  if (name === '$processEnv' || name === '$env' || name === '$dotenv') return { origin: 'written', isSecret: true };
  if (name.startsWith('$auth.')) return { origin: 'response', isSecret: true };
  return { origin: 'input', isSecret: name === '$secret' || name === '$password' };
}

/** The name under which `--var` or a row can answer a question. */
export function promptLabel(name: DynamicName, argumentText: string): string | undefined {
  return /^\$(?:prompt|input|password|pick)$/.test(name) ? argumentText.split('$value:')[0]?.trim() : undefined;
}

function asSecret({ shared }: ScopeContext, value: string | undefined): string | undefined {
  if (value !== undefined) shared.secrets.add(value);
  return value;
}

function requiredArgument({ name, argumentText }: DynamicCall): string {
  if (argumentText === '') throw new VariableError(`${name} needs a name, as in {{${DYNAMIC_VARIABLES[name][0]}}}.`);
  return argumentText;
}

/** `%key` takes the name from the environment's variable `key`. */
function variableName(call: DynamicCall): string {
  const name = call.name === '$env' ? call.writtenName.slice('$env.'.length) : requiredArgument(call);
  if (!name.startsWith('%')) return name;
  const entry = call.context.shared.environment.get(name.slice(1));
  return entry ? textOfJson(entry.json) : name.slice(1);
}

function processValue(call: DynamicCall): string {
  const { trusted, processVariables } = call.context.shared.access.workspace;
  if (!trusted) throw new UntrustedError('read process variables');
  const name = variableName(call);
  const value = processVariables[name];
  if (typeof value !== 'string') throw new VariableError(`The process variable ${name} is not set.`);
  return value;
}

async function dotenvValue(call: DynamicCall): Promise<string> {
  const name = variableName(call);
  const { files, values, cutValues } = await call.context.shared.dotenv();
  const value = values.get(name);
  const location = cutValues?.get(name);
  if (location) {
    const message = `The value of ${name} in ${path.basename(location.file)} is cut at a #, which starts a comment there. Put the value in quotes to keep all of it.`;
    call.context.warn?.({ message, location });
  }
  if (value !== undefined) return value;
  if (files.length > 0) throw new VariableError(`${name} is not defined in ${files.join(' or ')}.`);
  throw new VariableError(`${name} is not defined: there is no .env file in this file's folder or above it.`);
}

function projectRoot({ shared: { access, file } }: ScopeContext): string {
  const root = access.workspace.root ?? access.folderOf(file.file);
  if (root === undefined) throw new VariableError('There is no project root until a folder is open.');
  return root;
}

async function token(call: DynamicCall): Promise<string | undefined> {
  const { environment } = call.context.shared;
  const id = /^\(\s*(["']?)([^"']*)\1\s*\)$/.exec(call.argumentText)?.[2]?.trim();
  if (!id) throw new VariableError(`${call.name} needs an id, as in {{${DYNAMIC_VARIABLES[call.name][0]}}}.`);
  const section = environment.section(`Security.Auth.${id}`);
  if (!section) {
    const others = environment.set.namesDefining(`Security.Auth.${id}`);
    const advice = others.length > 0 ? `It is in: ${others.join(', ')}.` : 'Add it to http-client.env.json.';
    const remedies = others.length > 0 ? ([{ kind: 'selectEnvironment' }] as const) : [];
    throw new VariableError(`The environment has no "${id}" under Security.Auth. ${advice}`, { remedies });
  }
  const configuration = (await expandDeeply(section, call.expand)) as Record<string, unknown>;
  return call.context.live.token(id, call.name === '$auth.token' ? 'access' : 'id', configuration);
}

async function expandDeeply(value: unknown, expand: DynamicCall['expand']): Promise<unknown> {
  if (typeof value === 'string') return expand(value);
  if (!Array.isArray(value) && !isRecord(value)) return value;
  const members: [string, unknown][] = [];
  for (const [key, member] of Object.entries(value)) members.push([key, await expandDeeply(member, expand)]);
  return Array.isArray(value) ? members.map(([, member]) => member) : Object.fromEntries(members);
}

async function answer({ name, argumentText, context }: DynamicCall): Promise<string | undefined> {
  const [label = '', value] = argumentText.split('$value:').map((text) => text.trim());
  const question: Question = { name: label || name, masked: name === '$password' };
  const choices = value?.split(',').map((choice) => choice.trim());
  return context.live.ask(name === '$pick' ? { ...question, choices } : { ...question, defaultValue: value });
}
