import { isNamed } from '../../../headers';
import type { ScriptRequest } from '../../script-call';
import { callHost, once } from './host';
import { parseJson } from './json';
import { variablesOf } from './variables';

const data = once(() => callHost('request'));

/** JetBrains has an object with getters before the request, and a function after it. This is both. */
function template(raw: () => string, resolved: () => string): object {
  return Object.assign(() => resolved(), {
    getRaw: raw,
    tryGetSubstituted: resolved,
    toString: resolved,
    toJSON: resolved,
  });
}

function headerOf({ name, value, rawValue }: ScriptRequest['headers'][number]): object {
  return {
    name,
    value: template(
      () => rawValue,
      () => value,
    ),
    getRawValue: () => rawValue,
    tryGetSubstitutedValue: () => value,
  };
}

export const request = {
  get method(): string {
    return data().method;
  },
  url: template(
    () => data().rawUrl,
    () => data().url,
  ),
  body: template(
    () => data().rawBody,
    () => data().body,
  ),
  headers: {
    all: (): object[] => data().headers.map(headerOf),
    findByName(name: string): object | null {
      const header = data().headers.find((candidate) => isNamed(candidate, name));
      return header ? headerOf(header) : null;
    },
  },
  variables: variablesOf('request'),
  environment: variablesOf('environment'),
  iteration: (): number => data().iteration,
  templateValue: (index: number): unknown => parseJson(data().templateValues[index] ?? 'null'),
};
