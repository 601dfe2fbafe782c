import { SHARED } from '../../prepare/environment/entries';
import type { Environment, Leftover, OAuthClient } from '../model';
import { displayText, isEmpty, type Template, variableName } from '../template';
import type { OAuthEntry } from './credentials';
import { oneLine, sourceOf, UnwritableTextError } from './text';

/** One value of an environment file. */
export interface EnvironmentEntry {
  readonly isPrivate: boolean;
  readonly environment: string;
  readonly keys: readonly string[];
  readonly value: unknown;
}

export function environmentEntries(
  environments: readonly Environment[],
  oauth: readonly OAuthEntry[],
  leftovers: Leftover[],
): EnvironmentEntry[] {
  const entries = new Map<string, EnvironmentEntry>();
  const add = (label: string, make: () => EnvironmentEntry): void => {
    try {
      const entry = make();
      const key = JSON.stringify([entry.environment, entry.keys]);
      const earlier = entries.get(key);
      if (earlier && earlier.value !== entry.value)
        leftovers.push({ summary: `${label} is defined twice; the last value is used.` });
      entries.set(key, entry);
    } catch (error) {
      if (!(error instanceof UnwritableTextError)) throw error;
      leftovers.push({ summary: `${label}, because ${error.message}.` });
    }
  };
  for (const { name: written, variables } of environments) {
    const environment = written === SHARED ? SHARED : oneLine(written).replace(/^[$_]+/, '') || 'imported';
    // An environment that holds only secrets is still listed in the file that others get.
    entries.set(environment, { isPrivate: false, environment, keys: [], value: {} });
    for (const { name, value, secret = false, disabled } of variables) {
      const label = `The variable "${name}"`;
      if (disabled)
        leftovers.push({ summary: `${label} is disabled.`, original: secret ? undefined : displayText(value) });
      else add(label, () => ({ isPrivate: secret, environment, keys: [variableName(name)], value: sourceOf(value) }));
    }
  }
  entries.delete(SHARED);
  for (const { id, client } of oauth) {
    const keys = ['Security', 'Auth', id];
    add(`The OAuth 2 settings "${id}"`, () => ({
      isPrivate: false,
      environment: SHARED,
      keys,
      value: configurationOf(client),
    }));
  }
  return [...entries.values()];
}

function configurationOf(client: OAuthClient): Record<string, unknown> {
  const filled = (pairs: readonly (readonly [string, Template])[]): [string, string][] =>
    pairs.filter(([, value]) => !isEmpty(value)).map(([name, value]) => [name, sourceOf(value)]);
  const parameters = filled(client.parameters ?? []);
  return {
    Type: 'OAuth2',
    'Grant Type': client.grant,
    ...Object.fromEntries(filled(Object.entries(client.settings))),
    ...(client.credentialsInBody && { 'Client Credentials': 'in body' }),
    ...(client.pkce && { PKCE: true }),
    ...(parameters.length > 0 && { 'Custom Request Parameters': Object.fromEntries(parameters) }),
  };
}
