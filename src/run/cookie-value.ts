import type { ReceivedResponse } from '../body/response';
import { cookieFields } from '../cookie-fields';
import { headerValues } from '../headers';

/** The value that was last set for a cookie, by the response or by a redirect before it. */
export function cookieSetBy({ hops }: Pick<ReceivedResponse, 'hops'>, name: string): string | undefined {
  return hops
    .flatMap(({ headers }) => headerValues(headers, 'Set-Cookie'))
    .map((line) => cookieFields(line)[0])
    .findLast((cookie) => cookie.name === name)?.value;
}
