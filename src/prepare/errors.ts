import { InputError } from '../errors';

export class FileError extends InputError {
  override readonly name: string = 'FileError';
}

export class EncodingError extends FileError {
  override readonly name = 'EncodingError';
}

export class LimitError extends InputError {
  override readonly name = 'LimitError';
}

/** A placeholder has no value: it is undefined, malformed, not supported or part of a cycle. */
export class VariableError extends InputError {
  override readonly name: string = 'VariableError';
}

/** Nothing has the placeholder's name, so the braces may belong to some other language. */
export class UndefinedError extends VariableError {}

export class CycleError extends VariableError {
  override readonly name = 'CycleError';
}

/** Restricted Mode forbids something. */
export class UntrustedError extends InputError {
  override readonly name = 'UntrustedError';

  constructor(whatIsRefused: string) {
    super(`This workspace is not trusted, so Reqline does not ${whatIsRefused}. Trust the workspace to allow it.`, {
      remedies: [{ kind: 'trustWorkspace' }],
    });
  }
}

/** A request needs its own response, directly or through other requests. */
export class SelfReferenceError extends VariableError {
  override readonly name = 'SelfReferenceError';
}
