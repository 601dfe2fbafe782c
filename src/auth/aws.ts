import { type Request, RequestSigner } from 'aws4';
import { type Header, headerValue, withHeader } from '../headers';
import type { OutgoingRequest } from '../prepare/request';
import type { Secrets } from '../prepare/secrets';
import { addressOf } from '../transport/address';
import type { Authenticator } from '../transport/exchange';
import { AuthorizationError, type AwsKeys } from './authorization';
import { hashBody } from './body-hash';

const PAYLOAD_HASH = 'x-amz-content-sha256';
/** A proxy or HTTP/2 may change or drop these on the way. aws4 leaves out some more by itself. */
const UNSIGNED = ['accept-encoding', 'keep-alive', 'proxy-authorization', 'te', 'transfer-encoding', 'upgrade'];
const SERVICES_THAT_NEED_THE_HASH = /^(s3|s3-.*|s3express|aoss|glacier)$/;
const REGION = /^[a-z]{2,4}(-[a-z]+)+-\d+$/;
/** Where the name in the host is not the name to sign with. */
const SIGNING_NAMES = new Map([
  ['appsync-api', 'appsync'],
  ['bedrock-runtime', 'bedrock'],
  ['bedrock-agent-runtime', 'bedrock'],
  ['email', 'ses'],
  ['lambda-url', 'lambda'],
  ['s3-accelerate', 's3'],
  ['s3-accesspoint', 's3'],
]);

/** AWS Signature Version 4. */
export function awsAuthenticator(keys: AwsKeys, secrets: Secrets): Authenticator {
  secrets.add(keys.secretAccessKey);
  secrets.add(keys.sessionToken ?? '');
  return {
    async sign(request, signal) {
      const named = scopeOfHost(headerValue(request.headers, 'host') ?? addressOf(request.url).authority);
      // A host that is not Amazon's is most often the custom domain of an API Gateway.
      const service = keys.service ?? named.service ?? 'execute-api';
      const region = keys.region ?? named.region ?? 'us-east-1';
      const payloadHash =
        headerValue(request.headers, PAYLOAD_HASH) ?? (await hashBody(request.body, 'sha256', signal));

      let headers = withDefault(request.headers, 'X-Amz-Date', new Date().toISOString().replace(/[:-]|\.\d+/g, ''));
      if (keys.sessionToken) headers = withDefault(headers, 'X-Amz-Security-Token', keys.sessionToken);
      if (SERVICES_THAT_NEED_THE_HASH.test(service))
        headers = withDefault(headers, 'X-Amz-Content-Sha256', payloadHash);

      const value = authorizationFor({ ...request, headers }, { ...keys, service, region }, payloadHash);
      secrets.add(value.slice(value.lastIndexOf('=') + 1));
      return withHeader(headers, 'Authorization', value);
    },
  };
}

function authorizationFor(request: OutgoingRequest, keys: AwsKeys, payloadHash: string): string {
  const headers = new Map<string, string>();
  for (const { name, value } of request.headers) {
    const earlier = headers.get(name.toLowerCase());
    headers.set(name.toLowerCase(), earlier === undefined ? value.trim() : `${earlier},${value.trim()}`);
  }
  // aws4 takes the hash of a streamed body only from this header, which need not be sent.
  const unsigned = headers.has(PAYLOAD_HASH) ? UNSIGNED : [...UNSIGNED, PAYLOAD_HASH];
  const description: Request & { extraHeadersToIgnore: Record<string, boolean> } = {
    method: request.method,
    host: addressOf(request.url).authority,
    // On meeting one of these, aws4 would escape the other escapes a second time.
    path: addressOf(request.url).path.replace(/[[\]|^`{}"<>\\]/g, encodeURIComponent),
    service: keys.service,
    region: keys.region,
    headers: { ...Object.fromEntries(headers), [PAYLOAD_HASH]: payloadHash },
    extraHeadersToIgnore: Object.fromEntries(unsigned.map((name) => [name, true])),
    doNotModifyHeaders: true,
  };
  const signer = new RequestSigner(description, keys);
  signer.datetime = headers.get('x-amz-date') ?? '';
  try {
    return signer.authHeader();
  } catch (error) {
    if (!(error instanceof URIError)) throw error;
    throw new AuthorizationError('The URL cannot be signed for AWS, because an escape in it is not UTF-8.');
  }
}

/** Reads hosts such as `sqs.eu-west-1`, `bucket.s3.dualstack.eu-west-1`, `s3-eu-west-1` and `domain.eu-west-1.es`. */
function scopeOfHost(host: string): { service?: string; region?: string } {
  const prefix = /^(.+)\.(?:amazonaws\.com(?:\.cn)?|(?:api|on)\.aws)(?::\d+)?$/.exec(host.toLowerCase())?.[1];
  if (prefix === undefined) return {};
  const labels = prefix
    .replace(/(^|\.)s3-(?=[a-z-]+-\d+$)/, '$1s3.')
    .split('.')
    .filter((label) => label !== 'dualstack' && label !== 'vpce');
  const [last = '', before = ''] = labels.reverse();
  const name = (REGION.test(last) ? before : last).replace(/-fips$/, '');
  // What stands before a last `s3` is a bucket, whatever it looks like.
  const region = (last === 's3' ? [] : [last, before]).find((label) => REGION.test(label));
  return { service: SIGNING_NAMES.get(name) ?? name, region };
}

function withDefault(headers: readonly Header[], name: string, value: string): readonly Header[] {
  return headerValue(headers, name) === undefined ? [...headers, { name, value }] : headers;
}
