import { ReqlineError } from '../../errors';

/** A script threw or passed a limit. */
export class ScriptError extends ReqlineError {
  override readonly name = 'ScriptError';
  readonly kind = 'check';
}
