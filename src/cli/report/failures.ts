import type { CheckResult } from '../../checks/results';
import type { Remedy, ReqlineError, SourceLocation } from '../../errors';
import type { RequestResult } from '../../run/events';
import { shorten } from '../../shorten';
import { displayPath } from '../request-files';
import type { OutputFlags } from '../run/flags';
import { printableLine } from '../../printable';
import { Mask } from '../../prepare/mask';

const LONGEST_TEXT = 2000;

/** What went wrong at one place, masked and of bounded length. */
export interface Failure {
  readonly place: string;
  readonly message: string;
  readonly details: readonly string[];
}

export function placeOf({ file, line }: SourceLocation): string {
  return `${displayPath(file)}:${line}`;
}

/** For an error that ends the command. */
export function failureLine({ location, message }: ReqlineError): string {
  return `${location ? placeOf(location) : 'reqline'}: ${message}`;
}

export function failuresOf({ attempt, checks, error }: RequestResult, mask: Mask): Failure[] {
  const failures = checks.filter(({ passed }) => !passed).map((check) => checkFailure(check, mask));
  if (!error) return failures;
  const place = placeOf(error.location ?? attempt.source);
  return [...failures, { place, message: clipped(mask.text(error.message)), details: adviceFor(error) }];
}

/** As compilers write them, so that editors and CI systems link to the line. */
export function failureLines(result: RequestResult, flags: OutputFlags): string[] {
  return failuresOf(result, new Mask(result.attempt, flags)).flatMap(({ place, message, details }) =>
    [`${place}: ${message}`, ...details.map((detail) => `  ${detail}`)].map(printableLine),
  );
}

export function adviceFor({ remedies }: ReqlineError): string[] {
  return remedies.map(adviceOf);
}

export function clipped(text: string, longest = LONGEST_TEXT): string {
  return shorten(text, longest);
}

function checkFailure({ name, message, expected, actual, location }: CheckResult, mask: Mask): Failure {
  const shown = (text: string): string => clipped(mask.text(text));
  const details = [
    ...(expected === undefined ? [] : [`expected: ${shown(expected)}`]),
    ...(actual === undefined ? [] : [`actual:   ${shown(actual)}`]),
  ];
  return {
    place: placeOf(location),
    message: shown(message && message !== name ? `${name}: ${message}` : name),
    details,
  };
}

function adviceOf(remedy: Remedy): string {
  switch (remedy.kind) {
    case 'trustCertificate':
      return `Pass its authority with --cacert FILE, or trust this one certificate in .vscode/settings.json: "reqline.trustedCertificates": ${JSON.stringify({ [remedy.host]: remedy.fingerprint })}`;
    case 'selectEnvironment':
      return 'Choose an environment with --env NAME, or give the value with --var NAME=VALUE.';
    case 'openSetting':
      return `Set "${remedy.setting}" in .vscode/settings.json.`;
    case 'sendAgain':
      return 'Run it again, or put "# @retry 3" above the request.';
    case 'trustWorkspace':
      return 'Trust the workspace in VS Code.';
  }
}
