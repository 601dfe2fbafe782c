import type { BodyPart } from '../../prepare/request';
import { NotCopyableError } from '../errors';
import { textOfPart } from './copy';

export type ShellId = 'posix' | 'cmd' | 'powershell';

export interface Shell {
  readonly command: string;
  readonly continuation: string;
  readonly quote: (argument: string) => string;
  /** Whether the text survives a paste into the shell, and the way from there to curl. */
  readonly carries: (text: string) => boolean;
  /** Completes a command so that it sends bytes that no argument can hold. */
  readonly withBody: (command: string, parts: readonly BodyPart[]) => string;
}

/** Linux allows 128 KiB in one argument. */
const LONGEST_POSIX_ARGUMENT = 100_000;
const LONGEST_WINDOWS_ARGUMENT = 8000;
export const LONGEST_CMD_COMMAND = 8191;

const posix: Shell = {
  command: 'curl',
  continuation: '\\',
  quote: (argument) => `'${argument.replaceAll("'", `'\\''`)}'`,
  carries: (text) => Buffer.byteLength(text) <= LONGEST_POSIX_ARGUMENT && !/[^\P{Cc}\t\n]/u.test(text),
  withBody(command, parts) {
    const sources = parts.map((part) =>
      'file' in part ? `cat ${posix.quote(part.file)}` : `printf '${printfFormat(part)}'`,
    );
    return `${sources.length === 1 ? sources[0] : `{ ${sources.join('; ')}; }`} |\n${command} \\\n  --data-binary @-`;
  },
};

/** Windows hands curl its arguments in a legacy code page, and a typed tab completes a file name. */
function windowsCarries(text: string): boolean {
  return text.length <= LONGEST_WINDOWS_ARGUMENT && /^[\x20-\x7e\n]*$/.test(text);
}

const cmd: Shell = {
  command: 'curl',
  continuation: '^',
  quote(argument) {
    // First for the C runtime that splits curl's command line, then every special character for cmd, quotes included.
    const quoted = `"${argument.replace(/(?<!\\)(\\*)("|$)/g, (_, slashes: string, quote: string) => slashes + slashes + (quote && '\\"'))}"`;
    // A caret after % keeps what follows from being the name of a variable.
    return quoted
      .replace(/[\^&|<>()%!"]/g, '^$&')
      .replace(/%(?=\w)/g, '%^')
      .replaceAll('\n', '^\n\n');
  },
  carries: windowsCarries,
  withBody() {
    throw new NotCopyableError('cmd cannot pass this body to curl unchanged. Copy the command for PowerShell or bash.');
  },
};

const powershell: Shell = {
  command: 'curl.exe',
  continuation: '`',
  // PowerShell also takes typographic quotes for quotes.
  quote: (argument) => `'${argument.replace(/['\u2018-\u201b]/g, '$&$&')}'`,
  carries: windowsCarries,
  withBody(command, parts) {
    const bytes = parts.map((part) =>
      'file' in part
        ? `[IO.File]::ReadAllBytes(${powershell.quote(part.file)})`
        : `[Convert]::FromBase64String('${part.bytes.toString('base64')}')`,
    );
    return [
      '$body = [IO.Path]::GetTempFileName()',
      `[IO.File]::WriteAllBytes($body, [byte[]](${bytes.join(' + ')}))`,
      `${command} \`\n  --data-binary "@$body"`,
      'Remove-Item -LiteralPath $body',
    ].join('\n');
  },
};

export const SHELLS: Readonly<Record<ShellId, Shell>> = { posix, cmd, powershell };

const PRINTF_ESCAPES: Readonly<Record<string, string>> = {
  '%': '%%',
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

function printfFormat(part: BodyPart & { bytes: Buffer }): string {
  const text = textOfPart(part);
  const encoding = text === undefined ? 'latin1' : 'utf8';
  const octal = (character: string): string =>
    [...Buffer.from(character, encoding)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  // A leading dash would be an option.
  const special = text === undefined ? /^-|[%\\']|[^\x20-\x7e]/g : /^-|[%\\'\p{Cc}]/gu;
  return part.bytes.toString(encoding).replace(special, (character) => PRINTF_ESCAPES[character] ?? octal(character));
}
