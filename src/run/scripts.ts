import type { ReceivedResponse } from '../body/response';
import type { Changes, ScriptOutcome, ScriptRequest, ScriptSource } from '../checks/script-call';
import { InputError, located } from '../errors';
import { headerValues } from '../headers';
import { UntrustedError } from '../prepare/errors';
import { LARGEST_IMPLICIT_TEMPLATE } from '../prepare/limits';
import { prepareMessage } from '../prepare/message/message';
import type { OutgoingRequest } from '../prepare/request';
import type { Scope } from '../prepare/variables/scope';
import { urlAsWritten } from '../syntax/request-templates';
import type { RequestNode, ScriptNode } from '../syntax/tree';
import type { RequestScope } from './request-scope';
import { scriptHeaders, type RunContext } from './run-context';
import type { Globals } from './state';
import type { Step } from './step';

/** What a script after the response sees of the exchange. */
export interface Exchanged {
  readonly request: OutgoingRequest;
  readonly response: ReceivedResponse;
  readonly scope: Scope;
}

export async function scriptSource(script: ScriptNode, { context: { file, access } }: Step): Promise<ScriptSource> {
  try {
    if (!access.workspace.trusted) throw new UntrustedError('run scripts');
    if ('code' in script) return { code: script.code.text, location: file.locate(script.code.start) };
    const found = await access.find(script.path.text, file.file);
    return { code: await access.readText(found.file), location: { file: found.file, line: 1 } };
  } catch (error) {
    throw located(error, file.locate(script.start));
  }
}

/** Runs a script in the sandbox. Nothing changes until `applyChanges`. */
export async function callScript(
  script: ScriptSource,
  run: RunContext,
  step: Step,
  variables: RequestScope,
  exchanged?: Exchanged,
): Promise<ScriptOutcome> {
  const { access } = step.context;
  if (!access.workspace.trusted) throw located(new UntrustedError('run scripts'), script.location);
  const lenient = variables.open('look', true, exchanged !== undefined);
  const request = exchanged?.request ?? (await requestSoFar(step.node, lenient, run));
  return (await run.state.scriptRunner()).run({
    script,
    request: await describeRequest(step, request, exchanged?.scope ?? lenient, lenient),
    response: exchanged?.response,
    variables: {
      environment: new Map(step.context.environment.variables.map(({ name, json }) => [name, json])),
      file:
        script.isExpression || /\b(?:file|import)\b|(?<!request\.)\bvariables\b|\bclient\s*\[/.test(script.code)
          ? await fileVariables(lenient)
          : new Map(),
      global: run.globals.variables,
      request: variables.requestVariables,
    },
    globalHeaders: scriptHeaders(run.globals),
    readModule: async (specifier, importer) => {
      if (!/^\.{1,2}\//.test(specifier))
        throw new InputError(
          `Only local files can be imported, as in './${specifier}.js'; packages and Node's modules are not supported.`,
        );
      const { file } = await access.find(specifier, importer);
      return { file, code: await access.readText(file) };
    },
    signal: run.options.signal,
  });
}

export function applyChanges(outcome: ScriptOutcome, globals: Globals, variables: RequestScope): void {
  apply(outcome.globals, globals.variables);
  apply(outcome.globalHeaders, globals.headers);
  apply(outcome.requestVariables, variables.requestVariables);
}

function apply(changes: Changes, target: Map<string, string>): void {
  for (const [name, value] of changes) {
    if (value === undefined) target.delete(name);
    else target.set(name, value);
  }
}

/** The script may be about to set what the request still lacks. */
async function requestSoFar(node: RequestNode, lenient: Scope, run: RunContext): Promise<OutgoingRequest | undefined> {
  try {
    return (await prepareMessage(node, lenient, scriptHeaders(run.globals))).request;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function describeRequest(
  { node, context }: Step,
  request: OutgoingRequest | undefined,
  scope: Scope,
  lenient: Scope,
): Promise<ScriptRequest> {
  const rawHeaders = node.headers.flatMap(({ name, value }) =>
    name ? [{ name: name.text, value: value.map(({ text }) => text).join(' ') }] : [],
  );
  const rawBody =
    node.body?.lines.map((line) => context.file.document.text.slice(line.start, line.end)).join('\n') ?? '';
  const seen = new Map<string, number>();
  const headers = (request?.headers ?? rawHeaders).map(({ name, value }) => {
    const occurrence = seen.get(name) ?? 0;
    seen.set(name, occurrence + 1);
    return { name, value, rawValue: headerValues(rawHeaders, name)[occurrence] ?? value };
  });
  const { element } = scope.context;
  return {
    method: request?.method ?? node.method,
    rawUrl: urlAsWritten(node),
    url: request?.url ?? (await lenient.text({ ...node.requestLine, text: urlAsWritten(node) })),
    headers,
    rawBody,
    body: request ? await bodyText(request, context) : rawBody,
    iteration: scope.context.loopIndex,
    templateValues: [...scope.arrays.values()].flatMap((elements) => elements[element]?.json ?? []),
  };
}

/** Uploads can be of any size, so large files are left out. */
async function bodyText({ body }: OutgoingRequest, { access }: Step['context']): Promise<string> {
  const buffers: Buffer[] = [];
  for (const part of body?.parts ?? []) {
    if ('bytes' in part) buffers.push(part.bytes);
    else if (part.size < LARGEST_IMPLICIT_TEMPLATE) buffers.push(await access.readBytes(part.file));
  }
  return Buffer.concat(buffers).toString();
}

async function fileVariables(lenient: Scope): Promise<Map<string, string>> {
  const { shared, offset } = lenient.context;
  const values = new Map<string, string>();
  for (const name of new Set(shared.file.document.variables.map((definition) => definition.name.text))) {
    const definition = shared.file.findVariable(name, offset);
    if (definition) values.set(name, JSON.stringify(await lenient.definitionText(definition)));
  }
  return values;
}
