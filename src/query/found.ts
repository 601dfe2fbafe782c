import type { Child, Reading } from './json-reader';

/** A value in the text. `.length` finds a number that is not in it: then `computed` is that number. */
export type Found = Child & { readonly computed?: string };

/** Gets each match, and says whether to go on. */
export type Visitor = (found: Found) => Reading<boolean> | boolean;
