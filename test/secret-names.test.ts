import assert from 'node:assert/strict';
import { isCredentialHeaderName, isLikelySecretName, isSecretName, isSecretPromptName } from '../src/secret-names';

describe('what a name says about its value', () => {
  const TESTS = {
    warning: isSecretName,
    import: isLikelySecretName,
    prompt: isSecretPromptName,
    redirect: isCredentialHeaderName,
  };
  for (const [name, uses] of Object.entries({
    clientSecret: 'warning import prompt redirect',
    'X-Api-Key': 'warning import prompt redirect',
    jwt: 'warning import prompt redirect',
    db_pw_prod: 'import',
    sessionId: 'import redirect',
    pin: 'import prompt',
    otp: 'prompt',
    keyword: 'prompt',
    'X-CSRF': 'redirect',
    'Sec-WebSocket-Key': 'prompt',
    city: '',
  })) {
    it(`${name} counts for: ${uses || 'nothing'}`, () =>
      assert.equal(
        Object.entries(TESTS)
          .flatMap(([use, test]) => (test(name) ? use : []))
          .join(' '),
        uses,
      ));
  }
});
