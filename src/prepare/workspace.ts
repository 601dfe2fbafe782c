import type { Settings } from './settings';

/** What surrounds a request file. */
export interface Workspace {
  /** Where the search for environment files ends, and the second place where a relative path is tried. */
  readonly root: string | undefined;
  /** False in VS Code's Restricted Mode. */
  readonly trusted: boolean;
  readonly settings: Settings;
  readonly processVariables: Readonly<Record<string, string | undefined>>;
}
