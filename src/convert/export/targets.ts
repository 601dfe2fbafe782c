import type { ShellId } from './shells';

export type LanguageId = 'fetch' | 'python' | 'go' | 'csharp' | 'java' | 'php' | 'ruby';

export type CopyTarget = { readonly label: string; readonly description: string } & (
  { readonly shell: ShellId } | { readonly language: LanguageId }
);

export const COPY_TARGETS: readonly CopyTarget[] = [
  { language: 'fetch', label: 'JavaScript', description: 'fetch' },
  { language: 'python', label: 'Python', description: 'Requests' },
  { language: 'go', label: 'Go', description: 'net/http' },
  { language: 'csharp', label: 'C#', description: 'HttpClient' },
  { language: 'java', label: 'Java', description: 'java.net.http' },
  { language: 'php', label: 'PHP', description: 'cURL' },
  { language: 'ruby', label: 'Ruby', description: 'Net::HTTP' },
  { shell: 'posix', label: 'curl for bash', description: 'also zsh and sh' },
  { shell: 'powershell', label: 'curl for PowerShell', description: '7.3 or later' },
  { shell: 'cmd', label: 'curl for cmd', description: 'Command Prompt' },
];
