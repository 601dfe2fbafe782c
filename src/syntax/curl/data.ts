import type { CurlData, CurlField, Token } from '../tree';
import { restOf } from './options';

/** The argument of `--data`, `--data-binary`, `--data-raw`, `--data-urlencode`, `--json` or `--upload-file`. */
export function readData(option: string, value: Token): CurlData {
  if (option === 'upload-file') return { prefix: '', content: value, isFile: true, treatment: 'raw' };
  if (option === 'data-urlencode') return readEncodedData(value);
  const isFile = option !== 'data-raw' && value.text.startsWith('@');
  const stripsLineEnds = isFile && (option === 'data' || option === 'data-ascii');
  return {
    prefix: '',
    content: isFile ? restOf(value, 1) : value,
    isFile,
    treatment: stripsLineEnds ? 'strip-line-ends' : 'raw',
  };
}

function readEncodedData(value: Token): CurlData {
  const equals = value.text.indexOf('=');
  const mark = equals >= 0 ? equals : value.text.indexOf('@');
  const prefix = mark > 0 ? `${value.text.slice(0, mark)}=` : '';
  return { prefix, content: restOf(value, mark + 1), isFile: mark >= 0 && equals < 0, treatment: 'url-encode' };
}

/** The argument of `--form` or `--form-string`; `undefined` if it has no `=`. */
export function readField(option: string, value: Token): CurlField | undefined {
  const equals = value.text.indexOf('=');
  if (equals < 0) return undefined;
  const name = { ...value, text: value.text.slice(0, equals) };
  const rest = restOf(value, equals + 1);
  if (option === 'form-string') return { name, content: rest, source: 'text' };
  const source = rest.text.startsWith('@') ? 'upload' : rest.text.startsWith('<') ? 'file-text' : 'text';
  const written = source === 'text' ? rest : restOf(rest, 1);
  const [content = '', ...parameters] = written.text.split(/;(?=\s*(?:type|filename)=)/);
  const parameter = (key: string): string | undefined => {
    const found = parameters.map((text) => text.trim()).find((text) => text.startsWith(`${key}=`));
    return found && unquoted(found.slice(key.length + 1));
  };
  return {
    name,
    content: { ...written, text: unquoted(content) },
    source,
    fileName: parameter('filename'),
    contentType: parameter('type'),
  };
}

function unquoted(text: string): string {
  return text.length > 1 && text.startsWith('"') && text.endsWith('"')
    ? text.slice(1, -1).replace(/\\(["\\])/g, '$1')
    : text;
}
