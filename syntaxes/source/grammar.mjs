import { bodies } from './bodies.mjs';
import { lines } from './lines.mjs';
import { HERE, include, MARGIN, parts, re, START, TAIL } from './pieces.mjs';
import { requests } from './requests.mjs';

export const grammar = {
  comment: 'Written by `node syntaxes/source/write.mjs` from the files beside that script.',
  name: 'HTTP',
  scopeName: 'source.http',
  patterns: include('separator', 'block'),
  injections: { 'L:meta.embedded.block.xml - meta.template.expression': { patterns: include('placeholder') } },
  repository: {
    separator: {
      patterns: [
        { ...lines.directive, match: re`${MARGIN}(?=###)${lines.directive.match}` },
        parts(
          re`${MARGIN}(###++)[ \t]*(?:([^[:alnum:]]*+$)|(.*?)[ \t]*(##+)?)[ \t]*$\n?`,
          'comment.line.separator.http',
          'comment.line.separator.http',
          'markup.heading.title.http',
          'comment.line.separator.http',
        ),
      ],
    },
    // `while` is tested on each line before any rule inside, so nothing left open can reach the next block.
    block: {
      begin: re`${MARGIN}${HERE}`,
      while: re`${MARGIN}(?!###)`,
      patterns: [
        ...include('trivia', 'script-before', 'node-block', 'import', 'run', 'pasted-response', 'curl', 'request'),
        { ...lines.tail, begin: re`(?=${START}${TAIL})` },
      ],
    },
    ...lines,
    ...requests,
    ...bodies,
  },
};
