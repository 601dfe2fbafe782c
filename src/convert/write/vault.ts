import { SHARED } from '../../prepare/environment/entries';
import { MASK } from '../../prepare/secrets';
import { isLikelySecretName } from '../../secret-names';
import type { Collection, Variable } from '../model';
import { UniqueNames } from '../names';
import { displayText, isEmpty, literalOf, type Template, variable, variableName, variablesIn } from '../template';

const SECRET_VALUE =
  /^(?:eyJ[\w-]{8,}\.[\w-]{8,}\.|[sr]k_(?:live|test)_|gh[pousr]_\w{20}|github_pat_|xox[abps]-|AKIA[A-Z\d]{16}|AIza[\w-]{30}|Bearer \S{8}|-----BEGIN [A-Z ]*PRIVATE KEY)|^\w+:\/\/[^/:@\s]+:[^/@\s]+@/;
const MAX_NAME_LENGTH = 100;
const SHORTEST_MASKED = 6;

export function looksSecret(name: string, value: Template): boolean {
  const text = displayText(value).slice(0, 500);
  // A plain `key` is as often a lookup key as a credential.
  if (/^key[^a-z\d]*$/i.test(name)) return /^[\w-]{20,}$/.test(text);
  return isLikelySecretName(name) || SECRET_VALUE.test(text);
}

/** Collects what belongs in the private environment file. */
export class Vault {
  private readonly created: Variable[] = [];
  private readonly references = new Map<string, Template>();
  private readonly secretNames = new Set<string>();
  private readonly names: UniqueNames;
  /** The secrets by their first characters, since a recording may hold thousands. */
  private readonly byStart = new Map<string, string[]>();

  /** New variables start with the prefix, so that no environment imported later replaces one by chance. */
  constructor(
    private readonly prefix: string,
    private readonly collection: Collection,
  ) {
    const defined = collection.environments.flatMap(({ variables }) => variables);
    this.names = new UniqueNames(
      '_',
      defined.map(({ name }) => variableName(name)),
    );
    for (const { name, value, secret } of defined) {
      if (secret || looksSecret(name, value)) this.secretNames.add(variableName(name));
    }
  }

  /** What to write in place of a secret. */
  keep(hint: string, value: Template): Template {
    for (const name of variablesIn(value)) this.secretNames.add(name);
    const holdsText = value.some((piece) => typeof piece === 'string' && /[\p{L}\p{N}]{6}/u.test(piece));
    if (isEmpty(value) || (literalOf(value) === undefined && !holdsText)) return value;
    const key = JSON.stringify([hint, value]);
    let reference = this.references.get(key);
    if (!reference) {
      const name = this.names.take(variableName(`${this.prefix}_${hint.slice(0, MAX_NAME_LENGTH)}`));
      this.created.push({ name, value, secret: true });
      this.references.set(key, (reference = variable(name)));
    }
    return reference;
  }

  /** The collection's environments with the kept secrets added, and every secret marked. Call it last. */
  close(): Collection['environments'] {
    const environments = [...this.collection.environments, { name: SHARED, variables: this.created }];
    return environments.map(({ name, variables }) => ({
      name,
      variables: variables.map((defined) => {
        const secret = defined.secret === true || this.secretNames.has(variableName(defined.name));
        if (secret) this.learn(literalOf(defined.value) ?? '');
        return { ...defined, secret };
      }),
    }));
  }

  /** For comments, after `close`. */
  mask(text: string): string {
    const starts = new Set<string>();
    for (let at = 0; at + SHORTEST_MASKED <= text.length; at++) {
      const start = text.slice(at, at + SHORTEST_MASKED);
      if (this.byStart.has(start)) starts.add(start);
    }
    const candidates = [...starts]
      .flatMap((start) => this.byStart.get(start) ?? [])
      .sort((a, b) => b.length - a.length);
    return candidates.reduce((masked, secret) => masked.replaceAll(secret, MASK), text);
  }

  /** A password that is a short plain word would match all over a description. */
  private learn(secret: string): void {
    if (secret.length < SHORTEST_MASKED || /^[a-z]{1,12}$/i.test(secret)) return;
    const start = secret.slice(0, SHORTEST_MASKED);
    if (!this.byStart.get(start)?.push(secret)) this.byStart.set(start, [secret]);
  }
}
