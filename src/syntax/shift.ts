import { cached } from '../cached';
import type {
  BodyNode,
  CurlDetails,
  Directive,
  HeaderNode,
  ImportNode,
  Problem,
  RequestNode,
  RunNode,
  SaveNode,
  ScriptNode,
  Span,
  Token,
  VariableDefinition,
} from './tree';

/** Copies nodes to a place further up or down the text, which is much less work than parsing them again. */
export class Shift {
  /** A problem stands both in its request and in the document, and must stay one object. */
  private readonly problems = new Map<Problem, Problem>();

  constructor(private readonly by: number) {}

  readonly problem = (problem: Problem): Problem =>
    this.by === 0 ? problem : cached(this.problems, problem, () => this.moved(problem));

  readonly definition = (node: VariableDefinition): VariableDefinition => ({
    ...this.moved(node),
    name: this.token(node.name),
    value: this.token(node.value),
  });

  readonly withPath = <Node extends ImportNode | SaveNode>(node: Node): Node => ({
    ...this.moved(node),
    path: this.token(node.path),
  });

  readonly run = (node: RunNode): RunNode => ({
    ...this.moved(node),
    target: this.token(node.target),
    overrides: node.overrides.map(this.definition),
  });

  request(node: RequestNode, key: string): RequestNode {
    const { by, token } = this;
    return {
      start: node.start + by,
      end: node.end + by,
      key,
      identity: node.identity,
      requestLine: this.span(node.requestLine),
      title: node.title && token(node.title),
      name: node.name && token(node.name),
      method: node.method,
      methodSpan: node.methodSpan && this.span(node.methodSpan),
      url: node.url.map(token),
      version: node.version && token(node.version),
      headers: each(node.headers, this.header),
      body: node.body && this.body(node.body),
      curl: node.curl && this.curl(node.curl),
      isOpenEnded: node.isOpenEnded,
      directives: each(node.directives, this.directive),
      scriptsBefore: each(node.scriptsBefore, this.script),
      scriptsAfter: each(node.scriptsAfter, this.script),
      assertions: each(node.assertions, token),
      saves: each(node.saves, this.withPath),
      responseLinks: each(node.responseLinks, token),
      problems: each(node.problems, this.problem),
    };
  }

  private readonly token = ({ text, start, end }: Token): Token => ({
    text,
    start: start + this.by,
    end: end + this.by,
  });

  private readonly header = ({ start, end, name, value }: HeaderNode): HeaderNode => ({
    start: start + this.by,
    end: end + this.by,
    name: name && this.token(name),
    value: value.map(this.token),
  });

  private readonly directive = ({ start, end, key, name, value }: Directive): Directive => ({
    start: start + this.by,
    end: end + this.by,
    key,
    name: this.token(name),
    value: this.token(value),
  });

  private readonly script = (node: ScriptNode): ScriptNode =>
    'code' in node ? { ...this.moved(node), code: this.token(node.code) } : this.withPath(node);

  private body({ start, end, format, lines }: BodyNode): BodyNode {
    const { by } = this;
    const shifted = lines.map((line) =>
      line.kind === 'include'
        ? this.withPath(line)
        : { kind: line.kind, text: line.text, start: line.start + by, end: line.end + by },
    );
    return { start: start + by, end: end + by, format, lines: shifted };
  }

  private curl(curl: CurlDetails): CurlDetails {
    const { token } = this;
    return {
      ...curl,
      data: curl.data.map((item) => ({ ...item, content: token(item.content) })),
      fields: curl.fields.map((field) => ({ ...field, name: token(field.name), content: token(field.content) })),
      socketPath: curl.socketPath && token(curl.socketPath),
    };
  }

  private span({ start, end }: Span): Span {
    return { start: start + this.by, end: end + this.by };
  }

  private moved<Node extends Span>(node: Node): Node {
    return { ...node, ...this.span(node) };
  }
}

function each<Node>(nodes: readonly Node[], shift: (node: Node) => Node): readonly Node[] {
  return nodes.length === 0 ? nodes : nodes.map(shift);
}
