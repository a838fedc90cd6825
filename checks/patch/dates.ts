/** ISO 8601 in the time zone `zone`, which reads `+hhmm` or `-hhmm`. */
export function isoDate(milliseconds: number, zone: string): string {
  const [sign, hours, minutes] = [zone[0], zone.slice(1, 3), zone.slice(3)];
  const offset = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -60_000 : 60_000);
  return `${new Date(milliseconds + offset).toISOString().slice(0, 19)}${sign}${hours}:${minutes}`;
}

/** A date as a mail or `git log` writes it. One without a time zone is taken as UTC. */
export function parseDate(written: string): string | undefined {
  const text = written.replace(/\([^()]*\)$/, '').trim();
  const zone = /(?<=:\d\d(?: \d{4})? ?)[+-]\d\d:?\d\d$/.exec(text)?.[0].replace(':', '');
  const zoned = zone !== undefined || /(?:\b(?:UTC?|GMT|[ECMP][SD]T)|\dZ)$/.test(text);
  const milliseconds = Date.parse(zoned ? text : `${text} UTC`);
  return Number.isNaN(milliseconds) ? undefined : isoDate(milliseconds, zone ?? '+0000');
}
