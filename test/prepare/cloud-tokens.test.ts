import assert from 'node:assert/strict';
import { readConfiguration } from '../../src/auth/oauth/configuration';
import { equivalentConfiguration } from '../../src/prepare/cloud-tokens';

/** The entry in the advice, read as it would be once pasted into an environment file. */
function advised(variable) {
  const { Auth } = JSON.parse(equivalentConfiguration(variable).split('"Security":')[1]);
  const [[id, entry]] = Object.entries(Auth);
  return readConfiguration(id, entry);
}

describe('equivalentConfiguration', () => {
  it('carries over the cloud, tenant and audience of $aadToken, whose value began with its type', () => {
    const variable = '$aadToken new cn contoso.com aud:https://vault.azure.cn/';
    const { tokenUrl, scope, grant } = advised(variable);
    assert.equal(tokenUrl, 'https://login.chinacloudapi.cn/contoso.com/oauth2/v2.0/token');
    assert.deepEqual([grant.type, scope], ['device', 'https://vault.azure.cn/.default offline_access']);
    assert.match(equivalentConfiguration(variable), /Write Bearer \{\{\$auth\.token\("azure"\)\}\}/);
  });

  it('gives $aadV2Token the device grant, or client credentials under appOnly', () => {
    const { grant, clientId, scope } = advised('$aadV2Token scopes:User.Read,Mail.Read tenantId:t clientid:c');
    assert.deepEqual([grant.type, clientId, scope], ['device', 'c', 'User.Read Mail.Read offline_access']);
    assert.equal(advised('$aadV2Token appOnly').grant.type, 'client');
  });

  it('gives $oidcAccessToken the code grant', () => {
    const { grant, parameters } = advised(
      '$oidcAccessToken clientId:c authorizeEndpoint:https://id.test/a tokenEndpoint:https://id.test/t audience:api',
    );
    assert.deepEqual([grant.authUrl, grant.redirectUrl], ['https://id.test/a', 'http://localhost:7777']);
    assert.deepEqual(parameters.auth, [{ name: 'audience', value: 'api' }]);
  });

  it('knows no other variable', () => assert.equal(equivalentConfiguration('$aadTokens'), undefined));
});
