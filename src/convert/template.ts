export type Placeholder = ({ readonly variable: string } | { readonly builtIn: string }) & {
  /** Encoded as a URL component. */
  readonly encoded?: boolean;
};

/**
 * Imported text, with its placeholders set apart. A string is always literal, whatever braces it holds, and a
 * `builtIn` always comes from a table of ours, so an export cannot spell out a placeholder that reads a secret.
 */
export type Template = readonly (string | Placeholder)[];

/** Gives the meaning of another client's `{{expression}}`; `undefined` if it is no special one. */
type SpecialReader = (expression: string) => Template | undefined;

const FOREIGN_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ .:@/[\]-]*$/u;

export function readTemplate(text: string, readSpecial: SpecialReader): Template {
  return joinTemplates(
    text.split(/\{\{([^{}\r\n]{1,200})\}\}/).map((piece, index) => {
      if (index % 2 === 0) return [piece];
      return readSpecial(piece) ?? (FOREIGN_NAME.test(piece) ? variable(piece) : [`{{${piece}}}`]);
    }),
  );
}

export function variable(name: string): Template {
  return [{ variable: variableName(name) }];
}

/** Depends on the name alone, so that a collection and an environment agree although imported apart. */
export function variableName(foreignName: string): string {
  const name = foreignName.normalize('NFC').replace(/[^\p{L}\p{N}_-]/gu, '_') || '_';
  // These two are settings in an environment file.
  return name === 'Security' || name === 'SSLConfiguration' ? `${name}_` : name;
}

/** Neighbouring strings become one, and empty ones go. */
export function joinTemplates(templates: readonly Template[], separator = ''): Template {
  const joined: (string | Placeholder)[] = [];
  for (const piece of templates.flatMap((template, index) => (index > 0 ? [separator, ...template] : template))) {
    const last = joined.at(-1);
    if (typeof piece === 'string' && typeof last === 'string') joined[joined.length - 1] = last + piece;
    else if (piece !== '') joined.push(piece);
  }
  return joined;
}

export function mapLiterals(template: Template, map: (literal: string) => string | Template): Template {
  return joinTemplates(template.map((piece) => (typeof piece === 'string' ? [map(piece)].flat() : [piece])));
}

export function splitTemplate(template: Template, separator: string): Template[] {
  const groups: (string | Placeholder)[][] = [[]];
  for (const piece of template) {
    const fragments = typeof piece === 'string' ? piece.split(separator) : [piece];
    for (const [index, fragment] of fragments.entries()) {
      if (index > 0) groups.push([]);
      if (fragment !== '') groups.at(-1)?.push(fragment);
    }
  }
  return groups;
}

/** What stands before the first separator, and after it if there is one. */
export function cutTemplate(template: Template, separator: string): [Template, Template | undefined] {
  const [before = [], ...after] = splitTemplate(template, separator);
  return [before, after.length > 0 ? joinTemplates(after, separator) : undefined];
}

export function trimTemplate(template: Template): Template {
  const pieces = [...joinTemplates([template])];
  if (typeof pieces[0] === 'string') pieces[0] = pieces[0].trimStart();
  const last = pieces.at(-1);
  if (typeof last === 'string') pieces[pieces.length - 1] = last.trimEnd();
  return joinTemplates([pieces]);
}

/** The text, if the template has no placeholder. */
export function literalOf(template: Template): string | undefined {
  return template.every((piece) => typeof piece === 'string') ? template.join('') : undefined;
}

export function isEmpty(template: Template): boolean {
  return literalOf(template) === '';
}

export function variablesIn(template: Template): string[] {
  return template.flatMap((piece) => (typeof piece !== 'string' && 'variable' in piece ? [piece.variable] : []));
}

export function placeholderText(placeholder: Placeholder): string {
  return `{{${placeholder.encoded ? '%' : ''}${'variable' in placeholder ? placeholder.variable : placeholder.builtIn}}}`;
}

/** For comments and comparisons: nothing is escaped. */
export function displayText(template: Template): string {
  return template.map((piece) => (typeof piece === 'string' ? piece : placeholderText(piece))).join('');
}
