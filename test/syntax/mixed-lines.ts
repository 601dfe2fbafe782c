import fc from 'fast-check';

/** Pieces of request files whose meaning depends on what stands in other lines and blocks. */
export const mixedLines = fc.constantFrom(
  ...['', '', '###', '###', '### Title', '###x  ', '# note', 'some  text ', 'http://h/link', 'X-Note plain', 'A: 1'],
  ...['###\nGET http://h/a', '###\nPUT http://h/a\nContent-Type: text/markdown\n\ntext', 'POST http://h/b\n'],
  '###\nPOST http://h/m\nContent-Type: multipart/form-data; boundary=B\n\n--B\nContent-Type: a/b\n',
  '###\nPOST http://h/v\nContent-Type: {{type}}\n\n--B\n',
  ...['--B', '--B--', '--B--', '@a  = {', '  "b": [1,  ', '  2]', '}', '{}', 'curl http://h/c', 'HTTP/1.1 200 OK'],
  ...[
    'run #a',
    'run #a (@b)',
    '# @disabled',
    `# @sha256 ${'a'.repeat(64)}`,
    '??  status == 200',
    '> {% 1 %}',
    '>> a.txt',
  ],
);
