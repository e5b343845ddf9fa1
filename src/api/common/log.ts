import { invalidInput } from '../../logic/errors.ts';
import { setting, type Settings } from '../../logic/limits.ts';

const LEVELS = ['info', 'error', 'silent'] as const;

export type LogLevel = (typeof LEVELS)[number];
export type Log = (level: 'info' | 'error', entry: Readonly<Record<string, unknown>>) => void;

/** Hiding a shorter value would garble ordinary words. */
const MIN_SECRET = 6;

/** A JWT, the user and password of a URL, and the token in a libSQL URL. */
const SECRET_SHAPES = /\beyJ[\w-]+\.[\w-]+\.[\w-]*|(?<=:\/\/)[^\s/@]+(?=@)|(?<=authToken=)[^\s&]+/g;

/** Writes one line of JSON for each entry, without the value of any setting that is named like a token. */
export function createLog(settings: Settings, usual: LogLevel): Log {
  const threshold = LEVELS.indexOf((setting(settings, 'LOG_LEVEL')?.toLowerCase() ?? usual) as LogLevel);
  if (threshold < 0) throw invalidInput(`LOG_LEVEL must be one of ${LEVELS.join(', ')}.`);
  const secrets = Object.keys(settings)
    .flatMap((name) => (name.endsWith('_TOKEN') ? (setting(settings, name) ?? []) : []))
    .filter(({ length }) => length >= MIN_SECRET);
  const hide = (_: string, value: unknown): unknown =>
    typeof value === 'string'
      ? secrets.reduce((text, secret) => text.replaceAll(secret, '[hidden]'), value).replace(SECRET_SHAPES, '[hidden]')
      : value;
  return (level, entry) => {
    if (LEVELS.indexOf(level) < threshold) return;
    const line = JSON.stringify({ time: new Date().toISOString(), level, ...entry }, hide);
    if (level === 'error') console.error(line);
    else console.log(line);
  };
}
