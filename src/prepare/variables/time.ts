import dayjs, { type Dayjs, type ManipulateType } from 'dayjs';
import utc from 'dayjs/plugin/utc';
import { VariableError } from '../errors';
import type { DynamicName } from './catalog';

dayjs.extend(utc);

const ARGUMENTS = /^(?:(iso8601|rfc1123)|"([^"]*)"|'([^']*)')?\s*(?:([+-]?\d+)\s*(ms|[yMwdhms]))?$/;
const DOTNET_TOKEN = /'[^']*'|"[^"]*"|\\.|([yMdHhmsfFtzK])\1*/g;
// prettier-ignore
const DAYJS_FOR_DOTNET: Readonly<Record<string, string>> = {
  yyyy: 'YYYY', yy: 'YY', dddd: 'dddd', ddd: 'ddd', dd: 'DD', d: 'D', tt: 'A', zzz: 'Z',
};

/** The value of `$timestamp`, `$isoTimestamp`, `$datetime` or `$localDatetime`. */
export function timeValue(name: DynamicName, argumentText: string, now: Date = new Date()): string {
  const match = ARGUMENTS.exec(argumentText.replace(/^(?:iso8601|rfc1123)/i, (format) => format.toLowerCase()));
  const [, standard, doubleQuoted, singleQuoted, amount, unit] = match ?? [];
  const pattern = doubleQuoted ?? singleQuoted;
  const isLocal = name === '$localDatetime';
  const base = isLocal ? dayjs(now) : dayjs.utc(now);
  const time = amount === undefined ? base : base.add(Number(amount), unit as ManipulateType);
  if (!match || !time.isValid() || (name === '$timestamp' && (standard ?? pattern) !== undefined)) {
    const format = name === '$timestamp' ? '' : 'iso8601, rfc1123 or a "pattern", then ';
    throw new VariableError(
      `${name} cannot use "${argumentText}". It takes ${format}an optional offset such as -1 d (y, M, w, d, h, m, s or ms).`,
    );
  }
  if (name === '$timestamp') return String(time.unix());
  if (pattern !== undefined)
    return isDotnetPattern(pattern) ? formatDotnet(time, pattern, isLocal) : time.format(pattern);
  if (standard === 'rfc1123')
    return isLocal ? time.format('ddd, DD MMM YYYY HH:mm:ss ZZ') : time.toDate().toUTCString();
  return isLocal ? time.format() : time.toISOString();
}

/** `ddd` and `dddd` name the weekday in both families, so only a lone `dd` tells them apart. */
function isDotnetPattern(pattern: string): boolean {
  return /yyyy|(?<!d)dd(?!d)/.test(pattern);
}

function formatDotnet(time: Dayjs, pattern: string, isLocal: boolean): string {
  return pattern.replace(DOTNET_TOKEN, (token) => {
    if (/^['"]/.test(token)) return token.slice(1, -1);
    if (token.startsWith('\\')) return token.slice(1);
    if (/^f/i.test(token)) return time.format('SSS').padEnd(token.length, '0').slice(0, token.length);
    if (token === 'K') return isLocal ? time.format('Z') : 'Z';
    if (token === 'zz') return time.format('Z').slice(0, 3);
    return time.format(DAYJS_FOR_DOTNET[token] ?? token);
  });
}
