import * as vscode from 'vscode';
import { ReqlineError } from '../errors';
import { requestText } from '../run/request-text';
import { chosenRequest } from './chosen-request';
import type { Services } from './services';
import type { ShowPage } from './show-page';

const PAGE = 'Request preview.http';

export async function showPreview(services: Services, show: ShowPage, argument: unknown): Promise<void> {
  const { environments, sender } = services;
  const { target } = await chosenRequest(services, argument);
  const environment = environments.of(target.file);
  const session = await sender.session();
  const preview = await session
    .preview(target, { signal: new AbortController().signal, environment })
    .catch((error: unknown) => {
      if (error instanceof ReqlineError && error.location)
        error.message = `Line ${error.location.line}: ${error.message}`;
      throw error;
    });
  const where = environment === undefined ? '' : ` in the environment ${environment}`;
  const comments = [
    `Resolved${where}, but not sent.`,
    'Sending adds Host, Content-Length and cookies.',
    ...preview.notes,
  ];
  const text = `${comments.map((comment) => `# ${comment}\n`).join('')}${requestText(preview)}`;
  const masked = preview.secrets.mask(text);
  await show(PAGE, masked);
  if (masked === text) return;
  void vscode.window
    .showInformationMessage('Secrets are masked in the preview.', 'Reveal')
    .then((choice) => choice && show(PAGE, text));
}
