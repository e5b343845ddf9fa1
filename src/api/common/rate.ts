import { LRUCache } from 'lru-cache';
import { OntoliteError } from '../../logic/errors.ts';
import { exceeded, limits } from '../../logic/limits.ts';

const MINUTE_MS = 60_000;
const MAX_SENDERS = 20_000;

export class TooManyRequests extends OntoliteError {
  readonly seconds: number;

  constructor(message: string, seconds: number) {
    super('LIMIT_EXCEEDED', message);
    this.seconds = seconds;
  }
}

/** One subscriber has a whole IPv6 network of 64 bits. */
export function networkOf(address: string): string {
  if (!address.includes(':') || address.includes('.')) return address.slice(0, 64);
  const [head = [], tail = []] = address.split('::').map((half) => half.match(/[^:]+/g) ?? []);
  const zeros = Array.from({ length: 8 - head.length - tail.length }, () => '0');
  return [...head, ...zeros, ...tail].slice(0, 4).join(':').slice(0, 64);
}

/** A bucket for each sender, which holds a minute's requests and refills evenly. It counts within one process or isolate. */
export class RateLimiter {
  readonly #buckets = new LRUCache<string, { left: number; at: number }>({ max: MAX_SENDERS });

  count(limit: 'tokenRate' | 'anonymousRate', sender: string, now = Date.now()): void {
    const rate = limits[limit];
    if (rate === Infinity) return;
    const { left, at } = this.#buckets.get(sender) ?? { left: rate, at: now };
    const available = Math.min(rate, left + (Math.max(0, now - at) * rate) / MINUTE_MS);
    if (available >= 1) return void this.#buckets.set(sender, { left: available - 1, at: now });
    const { message } = exceeded(limit, (most) => `Too many requests: the limit is ${most} a minute. Wait a moment.`);
    throw new TooManyRequests(message, Math.ceil(((1 - available) * 60) / rate));
  }
}
