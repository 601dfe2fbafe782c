import { Scope } from '../prepare/variables/scope';
import type { Session } from '../run/session';
import { contextAt, type Analysis } from './analysis';
import { ifPossible } from './attempt';

/** The variables as a send would see them now, with the responses and globals of the session, if one has begun. */
export async function liveScope(analysis: Analysis, offset: number, session: Session | undefined): Promise<Scope> {
  const { file, document } = analysis.file;
  const options = { ...analysis.choices, signal: new AbortController().signal };
  const live = session && (await ifPossible(session.scopeAt({ file, document }, offset, options)));
  return live ?? new Scope(contextAt(analysis, offset));
}
