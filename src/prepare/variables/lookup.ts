import type { VariableDefinition } from '../../syntax/tree';
import type { EnvironmentEntry } from '../environment/entries';
import { lastEndingBy, type InFile, type RequestFile } from '../request-file';
import type { GivenValue, ScopeContext } from './context';

export type Binding =
  | { readonly kind: 'given'; readonly value: GivenValue }
  | { readonly kind: 'file'; readonly definition: InFile<VariableDefinition> }
  | { readonly kind: 'environment'; readonly entry: EnvironmentEntry };

/**
 * What a name stands for, by precedence. Inside its own definition a name means what it did before, so that
 * `@path = {{path}}/more` builds on the definition above it or on the environment.
 */
export function lookUp(name: string, context: ScopeContext, inside?: InFile<VariableDefinition>): Binding | undefined {
  const { file, environment } = context.shared;
  const given = context.given.get(name) ?? fromScript(context.requestVariables.get(name));
  if (given) return { kind: 'given', value: given };
  const definition = definitionFor(name, file, context.offset, inside);
  if (definition) return { kind: 'file', definition };
  const global = fromScript(context.globals.get(name));
  if (global) return { kind: 'given', value: global };
  const entry = environment.get(name);
  return entry && { kind: 'environment', entry };
}

export function definitionFor(
  name: string,
  file: RequestFile,
  offset: number,
  inside?: InFile<VariableDefinition>,
): InFile<VariableDefinition> | undefined {
  return inside?.node.name.text === name ? definitionBefore(inside) : file.findVariable(name, offset);
}

function fromScript(json: string | undefined): GivenValue | undefined {
  return json === undefined ? undefined : { json, origin: 'script' };
}

function definitionBefore({ owner, node }: InFile<VariableDefinition>): InFile<VariableDefinition> | undefined {
  const above = lastEndingBy(owner.definitionsOf(node.name.text), node.start);
  return above && { owner, node: above };
}

/** `user.roles[0]` as the variable `user` and the path `$.roles[0]`; `undefined` for a plain name. */
export function splitPath(name: string): { root: string; path: string } | undefined {
  const bare = name.startsWith('$.') ? name.slice(2) : name;
  const at = bare.search(/[.[]/);
  if (at > 0) return { root: bare.slice(0, at), path: `$${bare.slice(at)}` };
  return bare === name ? undefined : { root: bare, path: '$' };
}
