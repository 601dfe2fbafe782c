import { visit } from 'jsonc-parser';
import { cached } from '../../cached';
import { InputError } from '../../errors';

const MOST_MEMBERS = 10_000;
const DEEPEST = 100;

class TooIntricateError extends InputError {
  override readonly name = 'TooIntricateError';
}

export type Scalar = 'string' | 'integer' | 'number' | 'boolean' | 'null';

/** All the values that stand at one place of a body, with the elements of an array taken as one place. */
export class Shape {
  readonly scalars = new Set<Scalar>();
  /** An integer that a JavaScript number cannot hold. */
  hasLongNumber = false;
  /** Present if there are arrays, even empty ones. */
  elements: Shape | undefined;
  objects = 0;
  readonly members = new Map<string, Member>();
}

export class Member {
  readonly shape = new Shape();
  /** How many of the objects have it, and the number of the last that did. */
  count = 0;
  lastObject = 0;
}

/** Of valid JSON. */
export function shapeOf(json: string): Shape {
  const root = new Shape();
  const open: Shape[] = [];
  let next = root;
  let members = 0;
  const enter = (): Shape => {
    if (open.push(next) <= DEEPEST) return next;
    throw new TooIntricateError(`The body is nested more than ${DEEPEST} deep. Filter it to the part that you need.`);
  };
  const leave = (): void => void (next = open.pop()!);
  const newMember = (): Member => {
    if (++members <= MOST_MEMBERS) return new Member();
    const most = MOST_MEMBERS.toLocaleString('en');
    throw new TooIntricateError(`The body has more than ${most} different keys. Filter it to the part that you need.`);
  };
  visit(json, {
    onObjectBegin: () => void enter().objects++,
    onObjectProperty: (key) => {
      const shape = open.at(-1)!;
      const member = cached(shape.members, key, newMember);
      if (member.lastObject < shape.objects) member.count++;
      member.lastObject = shape.objects;
      next = member.shape;
    },
    onObjectEnd: leave,
    onArrayBegin: () => void (next = enter().elements ??= new Shape()),
    onArrayEnd: leave,
    onLiteralValue: (value: unknown, offset, length) => {
      const isInteger = typeof value === 'number' && !/[.eE]/.test(json.slice(offset, offset + length));
      if (isInteger && !Number.isSafeInteger(value)) next.hasLongNumber = true;
      next.scalars.add(isInteger ? 'integer' : value === null ? 'null' : (typeof value as Scalar));
    },
  });
  return root;
}
