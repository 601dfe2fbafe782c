/** The local time of day, such as `09:41:07.250`. */
export function formatClockTime(epochMs: number): string {
  const time = new Date(epochMs);
  const parts = [time.getHours(), time.getMinutes(), time.getSeconds()].map((part) => String(part).padStart(2, '0'));
  return `${parts.join(':')}.${String(time.getMilliseconds()).padStart(3, '0')}`;
}
