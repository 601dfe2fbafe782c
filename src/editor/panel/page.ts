import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/**
 * The webview's document. It can run one script and make no request. An HTML preview inherits this policy: the nonce
 * and the style attributes are there for its styles, and neither lets a script run.
 */
export function pageFor(webview: vscode.Webview, dist: vscode.Uri): string {
  const scriptNonce = randomUUID();
  const styleNonce = randomUUID();
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${scriptNonce}'`,
    `style-src 'nonce-${styleNonce}'`,
    "style-src-attr 'unsafe-inline'",
    'img-src blob: data:',
    'media-src blob:',
    'font-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="style-nonce" content="${styleNonce}">
<link rel="stylesheet" nonce="${styleNonce}" href="${asset('panel.css')}">
<title>Response</title>
</head>
<body><script nonce="${scriptNonce}" src="${asset('panel.js')}"></script></body>
</html>`;
}
