// The colours of code, as rows carry them. Plain data, shared with the panel.

export type CodeLanguage = 'yaml' | 'javascript' | 'css';

export const CODE_TOKENS = [
  'plain',
  'comment',
  'number',
  'keyword',
  'quoted',
  'control',
  'storage',
  'function',
  'variable',
  'regexp',
  'yaml-key',
  'yaml-text',
  'yaml-anchor',
  'css-tag',
  'css-class',
  'css-property',
  'css-value',
] as const;

export type CodeToken = (typeof CODE_TOKENS)[number];

/** Pairs of where a token ends and its index in `CODE_TOKENS`, since a minified row has hundreds. */
export type TokenRuns = readonly number[];
