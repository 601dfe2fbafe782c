type Configuration = Record<string, string | boolean | Record<string, string>>;
type Option = (name: string) => string | undefined;

const AZURE_PUBLIC = { login: 'login.microsoftonline.com', management: 'https://management.azure.com/' };
const AZURE_CLOUDS = new Map([
  ['public', AZURE_PUBLIC],
  ['cn', { login: 'login.chinacloudapi.cn', management: 'https://management.chinacloudapi.cn/' }],
  ['de', { login: 'login.microsoftonline.de', management: 'https://management.microsoftazure.de/' }],
  ['us', { login: 'login.microsoftonline.us', management: 'https://management.usgovcloudapi.net/' }],
  ['ppe', { login: 'login.windows-ppe.net', management: AZURE_PUBLIC.management }],
]);

/**
 * For REST Client's `$aadToken`, `$aadV2Token` and `$oidcAccessToken`, a message with the `Security.Auth` entry that
 * does the same. Takes the text between the braces; gives `undefined` for any other variable.
 */
export function equivalentConfiguration(variableText: string): string | undefined {
  const [variable = '', ...words] = variableText.trim().split(/\s+/);
  const option: Option = (name) =>
    words.find((word) => word.toLowerCase().startsWith(`${name}:`))?.slice(name.length + 1);
  switch (variable.toLowerCase()) {
    case '$aadtoken':
      return advice(variable, 'azure', azureV1(words, option), 'Bearer ');
    case '$aadv2token':
      return advice(variable, 'azure', azureV2(words, option));
    case '$oidcaccesstoken':
      return advice(variable, 'oidc', openId(option));
    default:
      return undefined;
  }
}

function advice(variable: string, id: string, configuration: Configuration, prefix = ''): string {
  const entry = JSON.stringify({ Auth: { [id]: { Type: 'OAuth2', ...configuration } } }, undefined, 1);
  return (
    `${variable} is not supported. Write ${prefix}{{$auth.token("${id}")}} in its place, and add this to the ` +
    `environment in http-client.env.json: "Security": ${entry.replace(/\n */g, ' ')}`
  );
}

function azureCloud(words: readonly string[]): typeof AZURE_PUBLIC {
  return words.map((word) => AZURE_CLOUDS.get(word.toLowerCase())).find(Boolean) ?? AZURE_PUBLIC;
}

function azureEndpoints(words: readonly string[], tenant: string): string {
  return `https://${azureCloud(words).login}/${tenant}/oauth2/v2.0`;
}

function azureDeviceGrant(endpoints: string, clientId: string, scope: string): Configuration {
  return {
    'Grant Type': 'Device Authorization',
    'Device Auth URL': `${endpoints}/devicecode`,
    'Token URL': `${endpoints}/token`,
    'Client ID': clientId,
    Scope: `${scope} offline_access`,
  };
}

function azureV1(words: readonly string[], option: Option): Configuration {
  const tenant = words.find((word) => !word.includes(':') && /[.-]/.test(word)) ?? 'organizations';
  const audience = option('aud') ?? azureCloud(words).management;
  return azureDeviceGrant(azureEndpoints(words, tenant), '<client id>', `${audience.replace(/\/$/, '')}/.default`);
}

/** What the variable leaves out, REST Client reads from the `aadV2…` environment variables. */
function azureV2(words: readonly string[], option: Option): Configuration {
  const endpoints = azureEndpoints(words, option('tenantid') ?? '{{aadV2TenantId}}');
  const clientId = option('clientid') ?? '{{aadV2ClientId}}';
  if (!words.some((word) => word.toLowerCase() === 'apponly')) {
    return azureDeviceGrant(endpoints, clientId, option('scopes')?.replaceAll(',', ' ') ?? '<scopes>');
  }
  return {
    'Grant Type': 'Client Credentials',
    'Token URL': `${endpoints}/token`,
    'Client ID': clientId,
    'Client Secret': '{{aadV2ClientSecret}}',
    Scope: '{{aadV2AppUri}}/.default',
  };
}

function openId(option: Option): Configuration {
  const audience = option('audience');
  return {
    'Grant Type': 'Authorization Code',
    'Auth URL': option('authorizeendpoint') ?? '<authorization endpoint>',
    'Token URL': option('tokenendpoint') ?? '<token endpoint>',
    'Redirect URL': `http://localhost:${option('callbackport') ?? 7777}`,
    'Client ID': option('clientid') ?? '<client id>',
    Scope: option('scopes')?.replaceAll(',', ' ') ?? 'openid',
    PKCE: true,
    ...(audience && { 'Custom Request Parameters': { audience } }),
  };
}
