import * as vscode from 'vscode';

const ENCODINGS = {
  'utf-8': 'Unicode',
  'utf-16le': 'Unicode',
  'utf-16be': 'Unicode',
  'windows-1252': 'Western, Latin-1',
  'iso-8859-15': 'Western',
  macintosh: 'Western',
  'windows-1250': 'Central European',
  'iso-8859-2': 'Central European',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic',
  ibm866: 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  gb18030: 'Simplified Chinese, GBK',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
};

export async function pickEncoding(): Promise<string | undefined> {
  const items = Object.entries(ENCODINGS).map(([name, description]) => ({ label: name.toUpperCase(), description }));
  const options = {
    placeHolder: 'Show the body in this charset (saved bytes do not change)',
    matchOnDescription: true,
  };
  return (await vscode.window.showQuickPick(items, options))?.label.toLowerCase();
}
