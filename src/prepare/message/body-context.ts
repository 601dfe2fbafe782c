import type { BodyRules } from '../placement/body';
import type { BodyPart } from '../request';
import type { Scope } from '../variables/scope';

export interface BodyContext extends Pick<BodyRules, 'formEncoding' | 'warn'> {
  readonly scope: Scope;
  /** False under `# @no-substitution`. */
  readonly substitutes: boolean;
  /** True under `# @injectVariables`. */
  readonly substitutesFiles: boolean;
  /** Collects what the user should know about how the body was made. */
  readonly notes: string[];
}

/** The context once the body's format is known. */
export interface FormattedContext extends BodyContext, BodyRules {}

export function textPart(text: string): BodyPart {
  return { bytes: Buffer.from(text) };
}
