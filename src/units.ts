const BYTE_UNITS = ['B', 'KB', 'MB', 'GB', 'TB'];

export function formatBytes(bytes: number): string {
  let amount = bytes;
  let unit = 0;
  for (; amount >= 999.5 && unit < BYTE_UNITS.length - 1; unit++) amount /= 1000;
  return `${unit > 0 && amount < 9.95 ? amount.toFixed(1) : Math.round(amount)} ${BYTE_UNITS[unit]}`;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  return `${Math.floor(seconds / 3600)} h ${Math.floor((seconds % 3600) / 60)} min`;
}

export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** `45% · 450 MB of 1.0 GB · 90 MB/s · 6.1 s left`, with the parts that are known. */
export function describeProgress(progress: {
  bytes: number;
  total?: number;
  bytesPerSecond: number;
  remainingMs?: number;
}): string {
  const { bytes, total, bytesPerSecond, remainingMs } = progress;
  const amount = total
    ? `${Math.floor((bytes / total) * 100)}% · ${formatBytes(bytes)} of ${formatBytes(total)}`
    : formatBytes(bytes);
  return `${amount} · ${formatBytes(bytesPerSecond)}/s${remainingMs === undefined ? '' : ` · ${formatDuration(remainingMs)} left`}`;
}
