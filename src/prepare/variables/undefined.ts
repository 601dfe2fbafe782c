import type { Environment } from '../environment/environment';
import { UndefinedError } from '../errors';

const JAVASCRIPT = /\w\(|\s[-+*/?|&]+\s|=>/;

export function undefinedVariable(name: string, environment: Environment): UndefinedError {
  const others = environment.set.namesDefining(name);
  if (others.length > 0) {
    const here =
      environment.name === undefined ? 'while no environment is chosen' : `in the environment ${environment.name}`;
    return new UndefinedError(`The variable ${name} is not defined ${here}. It is defined in: ${others.join(', ')}.`, {
      remedies: [{ kind: 'selectEnvironment' }],
    });
  }
  if (JAVASCRIPT.test(name))
    return new UndefinedError(
      `JavaScript in a placeholder is not supported: {{${name}}}. Set a variable in a \`< {% … %}\` script.`,
    );
  return new UndefinedError(
    `The variable ${name} is not defined. Define it with \`@${name} = …\` or in an environment, or write \\{\\{${name}\\}\\} for plain braces.`,
  );
}

export function undefinedRequest(name: string): UndefinedError {
  return new UndefinedError(
    `No request is named ${name}. Put \`# @name ${name}\` above one, or import the file that has it.`,
  );
}
