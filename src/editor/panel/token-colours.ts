import fs from 'node:fs/promises';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import type { TokenColours, TokenName } from '../../panel/body-state';
import { isRecord } from '../../prepare/settings';

const MOST_INCLUDES = 8;
const IN_OBJECT = 'source.json meta.structure.dictionary.json';
const IN_VALUE = `${IN_OBJECT} meta.structure.dictionary.value.json`;

/** The scopes that the editor's own grammars give each kind of token, outermost first. */
const SCOPES: Record<TokenName, string> = {
  key: `${IN_OBJECT} string.json support.type.property-name.json`,
  string: `${IN_VALUE} string.quoted.double.json`,
  number: `${IN_VALUE} constant.numeric.json`,
  keyword: `${IN_VALUE} constant.language.json`,
  element: 'text.xml meta.tag.xml entity.name.tag.localname.xml',
  attribute: 'text.xml meta.tag.xml entity.other.attribute-name.localname.xml',
  comment: 'text.xml comment.block.xml',
  quoted: 'source.js string.quoted.double.js',
  control: 'source.js keyword.control.flow.js',
  storage: 'source.js storage.type.js',
  function: 'source.js meta.function-call.js entity.name.function.js',
  variable: 'source.js variable.other.readwrite.js',
  regexp: 'source.js string.regexp.js',
  'yaml-key': 'source.yaml string.unquoted.plain.out.yaml entity.name.tag.yaml',
  'yaml-text': 'source.yaml string.unquoted.plain.out.yaml',
  'yaml-anchor': 'source.yaml entity.name.type.anchor.yaml',
  'css-tag': 'source.css meta.selector.css entity.name.tag.css',
  'css-class': 'source.css meta.selector.css entity.other.attribute-name.class.css',
  'css-property': 'source.css meta.property-list.css meta.property-name.css support.type.property-name.css',
  'css-value': 'source.css meta.property-list.css meta.property-value.css support.constant.property-value.css',
};

interface Rule {
  /** The scope that the rule colours comes last, after those that must enclose it. */
  readonly selector: readonly string[];
  readonly colour: string;
}

/** The colours that a theme file gives JSON, XML and code. What cannot be read from it is left out. */
export async function readTokenColours(themeFile: string): Promise<TokenColours> {
  const rules = await rulesIn(themeFile, MOST_INCLUDES).catch(() => []);
  if (rules.length === 0) return {};
  const entries = Object.entries(SCOPES).map(([name, scopes]) => [name, colourOf(scopes.split(' '), rules)]);
  return Object.fromEntries(entries) as TokenColours;
}

async function rulesIn(file: string, includesLeft: number): Promise<Rule[]> {
  const theme: unknown = parse(await fs.readFile(file, 'utf8'));
  if (!isRecord(theme)) return [];
  const included =
    typeof theme.include === 'string' && includesLeft > 0
      ? await rulesIn(path.resolve(path.dirname(file), theme.include), includesLeft - 1)
      : [];
  return [...included, ...[theme.tokenColors].flat().filter(isRecord).flatMap(rulesOf)];
}

function rulesOf({ scope, settings }: Record<string, unknown>): Rule[] {
  const colour = isRecord(settings) ? settings.foreground : undefined;
  if (typeof colour !== 'string' || !/^#[\da-f]{3,8}$/i.test(colour)) return [];
  const selectors = [scope].flat().flatMap((list) => (typeof list === 'string' ? list.split(',') : []));
  return selectors.map((selector) => ({ selector: selector.trim().split(/[\s>]+/), colour }));
}

/** As in TextMate: the innermost scope that has a rule decides; then the more exact rule; then the later one. */
function colourOf(scopes: readonly string[], rules: readonly Rule[]): string {
  if (scopes.length === 0) return 'currentColor';
  const weightOf = ({ selector }: Rule): number => 100 * (selector.at(-1) ?? '').split('.').length + selector.length;
  const matching = rules.filter(({ selector }) => selects(selector, scopes)).sort((a, b) => weightOf(a) - weightOf(b));
  return matching.at(-1)?.colour ?? colourOf(scopes.slice(0, -1), rules);
}

function selects(selector: readonly string[], scopes: readonly string[]): boolean {
  const covers = (part = '', scope = ''): boolean => `${scope}.`.startsWith(`${part}.`);
  let parents = 0;
  for (const scope of scopes.slice(0, -1)) {
    if (parents < selector.length - 1 && covers(selector[parents], scope)) parents++;
  }
  return parents === selector.length - 1 && covers(selector.at(-1), scopes.at(-1));
}
