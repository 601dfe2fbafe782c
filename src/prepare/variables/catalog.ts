import { equivalentConfiguration } from '../cloud-tokens';

/** The dynamic variables, each with an example and what it gives. */
export const DYNAMIC_VARIABLES = {
  $guid: ['$guid', 'A random UUID.'],
  $uuid: ['$uuid', 'A random UUID.'],
  '$random.uuid': ['$random.uuid', 'A random UUID.'],
  $randomInt: ['$randomInt 1 100', 'A random integer from the first number up to, not including, the second.'],
  '$random.integer': [
    '$random.integer(1, 100)',
    'A random integer from the first number up to, not including, the second.',
  ],
  '$random.float': ['$random.float(0, 1)', 'A random number from the first number up to, not including, the second.'],
  '$random.alphabetic': ['$random.alphabetic(10)', 'Random letters.'],
  '$random.alphanumeric': ['$random.alphanumeric(10)', 'Random letters, digits and underscores.'],
  '$random.hexadecimal': ['$random.hexadecimal(10)', 'Random hexadecimal digits.'],
  '$random.email': ['$random.email', 'A random address at example.com.'],
  $timestamp: ['$timestamp', 'Unix time in seconds. An offset such as -1 d may follow.'],
  $isoTimestamp: ['$isoTimestamp', 'The time in UTC, as in ISO 8601.'],
  $datetime: [
    '$datetime iso8601',
    'The time in UTC as iso8601, rfc1123 or a "pattern". An offset such as -1 d may follow.',
  ],
  $localDatetime: [
    '$localDatetime iso8601',
    'The local time as iso8601, rfc1123 or a "pattern". An offset such as -1 d may follow.',
  ],
  $processEnv: ['$processEnv NAME', 'A variable of the process.'],
  $env: ['$env.NAME', 'A variable of the process.'],
  $dotenv: ['$dotenv NAME', 'A variable of the nearest .env file.'],
  $secret: ['$secret name', 'A secret that is asked for once and kept in the system keychain.'],
  $shared: ['$shared name', 'A variable of the $shared environment.'],
  '$auth.token': ['$auth.token("id")', 'The OAuth 2 access token for a Security.Auth entry of the environment.'],
  '$auth.idToken': ['$auth.idToken("id")', 'The OpenID Connect ID token for a Security.Auth entry of the environment.'],
  $projectRoot: ['$projectRoot', 'The path of the workspace folder.'],
  $historyFolder: ['$historyFolder', 'The path of .idea/httpRequests in the workspace folder.'],
  $index: ['$index', 'The pass of a loop, counted from 0.'],
  $prompt: ['$prompt label', 'Asks for a value on each send.'],
  $input: ['$input label', 'Asks for a value on each send.'],
  $password: ['$password label', 'Asks for a masked value on each send.'],
  $pick: ['$pick label $value: a, b', 'Asks for one of the choices on each send.'],
} as const satisfies Record<string, readonly [example: string, description: string]>;

export type DynamicName = keyof typeof DYNAMIC_VARIABLES;

const BY_LOWER_CASE = new Map(Object.keys(DYNAMIC_VARIABLES).map((name) => [name.toLowerCase(), name as DynamicName]));

/** The catalogue's name for a written one, in any case. */
export function dynamicName(writtenName: string): DynamicName | undefined {
  return writtenName.startsWith('$env.') ? '$env' : BY_LOWER_CASE.get(writtenName.toLowerCase());
}

/** Why a `$name` outside the catalogue has no value. `expression` is the text between the braces. */
export function whyNotDynamic(writtenName: string, expression: string): string {
  const cloudToken = equivalentConfiguration(expression);
  if (cloudToken !== undefined) return cloudToken;
  if (writtenName.startsWith('$random.')) {
    return `Faker variables such as ${writtenName} are not supported. Use $random.alphabetic(n), $random.integer(a, b) or $random.email.`;
  }
  if (writtenName === '$exampleServer')
    return "JetBrains' $exampleServer is not supported. Write the address of a server in its place.";
  if (writtenName === '$placeholder') return '$placeholder marks a value that is still to be filled in.';
  return `${writtenName} is not a dynamic variable that Reqline knows.`;
}
