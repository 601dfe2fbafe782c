import type { ReceivedResponse } from '../../body/response';
import { keysAt } from '../../body/select';
import { cookieFields } from '../../cookie-fields';
import { headerValues } from '../../headers';
import type { InFile } from '../../prepare/request-file';
import type { Secrets } from '../../prepare/secrets';
import { formatJsonPath } from '../../query/format-path';
import { shorten } from '../../shorten';
import type { ExchangeReference } from '../../syntax/placeholders';
import type { RequestNode } from '../../syntax/tree';
import { ifPossible } from '../attempt';
import { FileContexts } from '../../prepare/file-context';
import { liveScope } from '../live';
import { replacing, type Caret, type Offer, type Suggestion } from './suggestion';

const LONGEST_DETAIL = 80;
/** The last step of a path, while it is being typed. */
const OPEN_STEP = /(?:\.[^.[\]]*|\[(?:\d*|'[^']*|"[^"]*))$/;

/** The headers, cookies or keys that a request's last response really has. `typed` is the name or the path so far. */
export async function fromResponse(
  target: InFile<RequestNode>,
  part: ExchangeReference['part'],
  typed: string,
  caret: Caret,
): Promise<Suggestion[]> {
  const { analysis, session, offset } = caret;
  if (!session) return [];
  const { access, choices, project, secrets: fileSecrets } = analysis;
  const { secrets } = (await liveScope(analysis, offset, session)).context.shared;
  // An imported request may have run in an environment of its own folder.
  const contexts = new FileContexts(
    access.workspace,
    (file) => project.host.unsavedText(file),
    choices.environment,
    fileSecrets,
  );
  const home = await ifPossible(contexts.openFrom(target.owner.file, analysis));
  const response = home && session.lastResponse(target, home.environment);
  if (!response) return [];
  if (part === 'cookies') return replacing(typed, caret, cookiesOf(response));
  return part === 'headers'
    ? replacing(typed, caret, headersOf(response, secrets))
    : keysOf(response, typed, secrets, caret);
}

function headersOf({ headers }: ReceivedResponse, secrets: Secrets): Offer[] {
  return [...new Map(headers.map((header) => [header.name.toLowerCase(), header])).values()].map(({ name, value }) => ({
    kind: 'header',
    label: name,
    detail: shorten(secrets.mask(value), LONGEST_DETAIL),
  }));
}

/** Without their values, which are credentials more often than not. */
function cookiesOf({ hops }: ReceivedResponse): Offer[] {
  const names = hops
    .flatMap(({ headers }) => headerValues(headers, 'Set-Cookie'))
    .map((line) => cookieFields(line)[0].name);
  return [...new Set(names)].filter(Boolean).map((label) => ({ kind: 'value', label }));
}

async function keysOf(
  response: ReceivedResponse,
  typed: string,
  secrets: Secrets,
  caret: Caret,
): Promise<Suggestion[]> {
  // The `$.` at the start of a path is optional.
  const step = OPEN_STEP.exec(typed)?.[0] ?? (/^[\w-]*$/.test(typed) ? typed : '');
  const parent = typed.slice(0, typed.length - step.length);
  const release = response.body.hold();
  const keys = await keysAt(response, parent || '$').finally(release);
  const offers = keys
    .filter(({ key }) => !secrets.isIn(String(key)))
    .map(({ key, type, preview }): Offer => {
      const own = formatJsonPath([key]).slice(1);
      const opening = /^(?:\.|\[['"]?)?/.exec(step)?.[0] ?? '';
      return {
        kind: 'key',
        label: typeof key === 'number' ? own : shorten(key.replace(/\s/g, ' '), LONGEST_DETAIL),
        text: parent === '' ? `$${own}` : own,
        filter: `${opening}${key}`,
        detail: secrets.mask(preview),
        origin: type,
      };
    });
  // An editor has closed the bracket and the quote as they were typed.
  const closers = step.startsWith('[') ? (/^['"]?\]/.exec(caret.after)?.[0].length ?? 0) : 0;
  return replacing(step, caret, offers).map((suggestion) => ({ ...suggestion, end: suggestion.end + closers }));
}
