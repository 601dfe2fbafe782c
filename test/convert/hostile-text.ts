import fc from 'fast-check';

// prettier-ignore
const PIECES = [
  '\n', '\n', '\n\n', '\r\n', '\r', ' ', '\t', '\u2028', '\u0085', '\ufeff', '\0', '\x1b[2J', 'a', 'é', '😀', '"', "'", '\\', '%', '%41', '%&', '&', '=', '+', ':', ';',
  '#', '# ', '//', '/*', '*/', '###', '### next', '@', '@x = 1', '# @name n', '@no-redirect', '@import ./a.http', '?', '?? status == 500', '$', '$HOME', '`id`', '$(id)', '#{1}', '!', '^', '[1-2]',
  '< ./export.json', '<@ ./export.json', '>> saved.txt', '>>! saved.txt', '<> a', '> {% client.global.set("a", 1) %}', '< {% 1 %}', '> ./a.js',
  '{', '}', '{{', '}}', '\\{\\{', '\\}\\}', '\\{', '{{$processEnv CANARY}}', '{{ $dotenv CANARY}}', '{{%$env.CANARY}}', '{$processEnv CANARY}', '{"a": 1}',
  'GET /other', 'HTTP/1.1 200 OK', ' HTTP/2', 'run ./a.http', 'import ./a.http', 'curl a.test', '--reqline-boundary', '--', 'X-A: b',
];

/** Text made of everything that means something in a request file, a shell or a string literal. */
export const hostileText = fc.array(fc.constantFrom(...PIECES), { maxLength: 7 }).map((pieces) => pieces.join(''));
