import { version } from '../../package.json';
import { ExitStatus } from './exit-status';
import type { Terminal } from './terminal/terminal';

const HELP = `Reqline sends the HTTP requests of .http files.

Usage
  reqline run PATH...             Send the requests of files and folders, in order
  reqline list PATH... [--json]   List the requests; nothing is sent
  reqline check PATH...           Report the problems that the editor shows; takes --env and --var
  reqline import FILE --out DIR   Convert from Postman, OpenAPI, HAR or Thunder Client
  reqline --version

What to run
  -n, --name NAME         Only the request with this name or title; repeatable
  -l, --line N            Only the request at this line; repeatable
  -e, --env NAME          The environment
      --var NAME=VALUE    Set a variable or answer a prompt; repeatable
      --data FILE         Run each file once for each row of a CSV or JSON file
      --shard I/N         Run part I of the files, split N ways
      --dry-run           Show the requests; send nothing and run no script

How to run
      --bail              Stop after the first failure
      --fail              Count 4xx and 5xx as failures
      --parallel N        Send up to N independent requests together
      --rate N            Start at most N requests a second
      --timeout TIME      The longest silence from a server: 30, 500ms, 2m
      --proxy URL         An HTTP, HTTPS or SOCKS5 proxy
      --cacert FILE       Also trust the authorities in this PEM file; repeatable
  -k, --insecure          Do not verify certificates

Output
  -q, --quiet             Print only failures
  -v, --verbose           Also print what was sent, headers and timings
      --json              Print the results as JSON
      --junit FILE        Also write a JUnit XML report
      --reveal-secrets    Do not mask secrets

One request that is piped or redirected gives just its body.

Exit status
  0 all well   1 a check failed   2 bad usage, file or variable
  3 a connection, transfer or save failed   130 interrupted`;

/** Without a command the help is a complaint, so it goes to stderr. */
export async function helpCommand(command: string | undefined, { out, err }: Terminal): Promise<number> {
  await (command === undefined ? err : out).line(HELP);
  return command === undefined ? ExitStatus.input : ExitStatus.ok;
}

export async function versionCommand({ out }: Terminal): Promise<number> {
  await out.line(version);
  return ExitStatus.ok;
}
