// Lines that mean the same wherever they may stand: comments, definitions, scripts and what follows a body.
import { DEFINITION, DIGEST, END, EXPRESSION, groups, HERE, include, MARGIN, NEXT_STATEMENT } from './pieces.mjs';
import { parts, re, RUN_TARGET, START, TAIL, template, token } from './pieces.mjs';

const PATH = template('string.unquoted.path.http');
const VALUE = template('string.unquoted.value.http');
const DEFINED = ['variable.other.constant.definition.http', 'keyword.operator.assignment.http'];
/** What ends a value whose bracket is still open. */
const AT_VALUE_END = re`^(?=[ \t]*+(?:@|${TAIL})|${NEXT_STATEMENT})`;
const OPERATOR =
  re`(?<=\s)(?i:not equals|equals|startsWith|endsWith|contains|includes|matches|exists|md5|sha256|sha512|` +
  re`is(?:True|False|Number|String|Boolean|Array))(?=\s|$)|[=!]==?|[<>]=?`;
/** A comparison in a JSONPath filter is not the assertion's operator. */
const BRACKETS = re`\[(?:[^\[\]]|\[[^\[\]]*+\])*+\]`;
const SCRIPT_CLOSE = re`(%\})(?:[ \t]*((?:#|//).*))?${END}`;
const JAVASCRIPT = { name: 'meta.embedded.block.javascript', patterns: [{ include: 'source.js' }] };

/** The code stands in a `while` rule, which no open string or comment can keep from ending. */
const inlineScript = (mark) => ({
  begin: re`${START}(${mark})\s*(\{%)`,
  beginCaptures: groups('keyword.control.script.http', 'punctuation.section.embedded.begin.http'),
  end: re`${MARGIN}(.*)${SCRIPT_CLOSE}`,
  endCaptures: groups(JAVASCRIPT, 'punctuation.section.embedded.end.http', 'comment.line.http'),
  patterns: [{ begin: HERE, while: re`${MARGIN}(?!.*${SCRIPT_CLOSE})`, ...JAVASCRIPT }],
});

const script = (mark) => ({
  patterns: [
    inlineScript(mark),
    parts(re`${START}(${mark})[ \t]+(\S.*\.[cm]?js)${END}`, 'keyword.control.script.http', PATH),
  ],
});

export const lines = {
  placeholder: {
    patterns: [
      token('constant.character.escape.http', re`\\\{\\\{|\\\}\\\}`),
      {
        name: 'meta.template.expression.http',
        ...parts(
          re`(\{\{)\s*+(?!\\?["'])([%&])?(?:(\$[^\s(){}]*+)(${EXPRESSION})?|(${EXPRESSION}))(\}\})`,
          'punctuation.definition.template-expression.begin.http',
          'keyword.operator.encode.http',
          'support.function.dynamic.http',
          template('variable.parameter.http'),
          template('variable.other.constant.http'),
          'punctuation.definition.template-expression.end.http',
        ),
      },
    ],
  },
  directive: parts(
    re`${START}(#++|//++)[ \t]*(@[A-Za-z][\w-]*+)(?=[\s=]|$)(?:[ \t]*(=))?[ \t]*(?:(?<=@name |@name = |@ref |@forceRef )(.*)|(.*))\n?`,
    'comment.line.directive.http',
    'storage.type.directive.http',
    'keyword.operator.assignment.http',
    'entity.name.function.http',
    VALUE,
  ),
  comment: {
    patterns: [
      token('comment.line.http', re`${START}(?:#|//).*\n?`),
      { name: 'comment.block.http', begin: re`${START}/\*`, end: re`\*/` },
    ],
  },
  definition: {
    patterns: [
      {
        begin: re`${START}${DEFINITION}(?=\{\s*(?:$|")|\[\s*(?:$|["{\[\d-]))`,
        beginCaptures: groups(...DEFINED),
        contentName: VALUE.name,
        end: re`\n|${AT_VALUE_END}`,
        patterns: include('bracketed-value'),
      },
      parts(re`${START}${DEFINITION}(.*)\n?`, ...DEFINED, VALUE),
    ],
  },
  'bracketed-value': {
    patterns: [
      ...include('placeholder', 'json-scalar'),
      { begin: re`[{\[]`, end: re`[}\]]|${AT_VALUE_END}`, patterns: include('bracketed-value') },
    ],
  },
  trivia: { patterns: include('directive', 'comment', 'definition') },
  'script-before': script('<'),
  'script-after': script('>'),
  'node-block': {
    begin: re`${START}(\{\{\+?@?[a-zA-Z]*)${END}`,
    beginCaptures: groups('invalid.illegal.unsupported.http'),
    end: re`${START}(\}\})${END}`,
    endCaptures: groups('invalid.illegal.unsupported.http'),
  },
  import: parts(re`${START}(import)[ \t]+(.+\.(?i:http|rest))${END}`, 'keyword.control.import.http', PATH),
  run: parts(
    re`${START}(run)[ \t]+(${RUN_TARGET})(?:[ \t]*(\(\s*@.*?\)))?(?:(?<=\)|\.http|\.rest)[ \t]+((?:#|//).*))?${END}`,
    'keyword.control.run.http',
    [token('entity.name.function.http', '#.*'), token(PATH.name, '.+')],
    [...include('placeholder'), token('variable.other.constant.definition.http', re`@[^\s=]+`)],
    'comment.line.http',
  ),
  assertion: parts(
    re`${START}(\?\?)[ \t]*(\w*+)(?:((?:${BRACKETS}|.)*?)(${OPERATOR}))?[ \t]*(?:(-?\d[\d.]*|true|false|null)[ \t]*$|(.*))\n?`,
    'keyword.control.assertion.http',
    'support.type.subject.http',
    template('variable.other.property.http'),
    'keyword.other.operator.http',
    'constant.numeric.http',
    VALUE,
  ),
  save: parts(re`${START}(>>!?|<>)[ \t]*(.*)\n?`, 'keyword.control.save.http', PATH),
  tail: {
    // Not tied to the margin, which is out of reach in a Markdown list once a body has ended on this line.
    begin: re`(?=[ \t]*+(?:${TAIL}|${DIGEST}))`,
    end: re`${MARGIN}(?![ \t]*+(?:${TAIL}|#|//|/\*|@|$))`,
    patterns: [...include('trivia', 'script-after', 'assertion', 'save'), { match: re`.+\n?` }],
  },
  'file-include': parts(
    re`${MARGIN}(?:[ \t]++(?=<(?:@[\w-]*)?\s*\.{1,2}[\\/]))?(<(?:@[\w-]*)?)(?:[ \t]+|(?=\.{1,2}[\\/]))(\S.*)\n?`,
    'keyword.control.include.http',
    PATH,
  ),
};
