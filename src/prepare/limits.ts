/** Request files, environment files, and files whose placeholders are substituted. */
export const LARGEST_TEXT_FILE = 50_000_000;
/** A `< file` that is the whole body is looked through for placeholders only below this size. */
export const LARGEST_IMPLICIT_TEMPLATE = 10_000_000;
/** In characters, for one value and for a whole body. */
export const LARGEST_EXPANSION = 64_000_000;
export const DEEPEST_VARIABLE_NESTING = 100;
export const DEEPEST_IMPORT = 16;
