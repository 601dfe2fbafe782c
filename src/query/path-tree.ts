export interface Slice {
  readonly kind: 'slice';
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly step: number;
}

export type Selector =
  /** After a dot, `length` also measures an array or a string, and digits also index an array. */
  | { readonly kind: 'name'; readonly name: string; readonly dotted: boolean }
  | { readonly kind: 'index'; readonly index: number }
  | Slice
  | { readonly kind: 'wildcard' }
  | { readonly kind: 'filter'; readonly test: Expression };

export interface Segment {
  /** Written with `..` */
  readonly descends: boolean;
  readonly selectors: readonly Selector[];
}

export interface Query {
  readonly kind: 'query';
  readonly from: 'root' | 'current';
  readonly segments: readonly Segment[];
}

export type Expression =
  | Query
  | { readonly kind: 'literal'; readonly json: string }
  | { readonly kind: 'not' | 'length' | 'value'; readonly operand: Expression }
  | { readonly kind: 'count'; readonly operand: Query }
  | { readonly kind: 'and' | 'or'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'compare'; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | {
      readonly kind: 'pattern';
      readonly text: Expression;
      readonly pattern: Expression;
      readonly test: (text: string, pattern: string) => boolean;
    };

export interface JsonPath {
  readonly segments: readonly Segment[];
  /** It can match one value at most. */
  readonly isSingular: boolean;
  /** It may run a regular expression, which can take any time. */
  readonly hasPattern: boolean;
}
