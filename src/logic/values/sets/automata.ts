import type { RE2JS } from 're2js';
import { memo, reachable } from '../../collections.ts';

/** One step of a program of RE2. */
interface Instruction {
  readonly op: number;
  readonly out: number;
  readonly arg: number;
  /** One code point, or the first and last of each run. */
  readonly runes: ArrayLike<number>;
  matchRune(point: number): boolean;
}

const programOf = (regex: RE2JS): { readonly start: number; readonly inst: readonly Instruction[] } => regex.re2().prog;

/** The code points at which the instruction starts or stops matching. */
function boundariesOf({ runes }: Instruction): number[] {
  if (runes.length !== 1) return Array.from(runes, (point, at) => point + (at % 2));
  // RE2 writes [Aa] as one character in either case.
  const character = String.fromCodePoint(runes[0]!);
  return [character, character.toLowerCase(), character.toUpperCase()]
    .map((one) => one.codePointAt(0)!)
    .flatMap((point) => [point, point + 1]);
}

/** Deterministic. It starts in state 0, and each of its states leads to an accepting one. It has none if no text does. */
export interface Automaton {
  /** All characters that a value may hold, in runs. Those of one letter are alike to it. */
  readonly runs: readonly { readonly first: number; readonly last: number; readonly letter: number }[];
  /** By state and letter. -1 where no accepted text goes on so. */
  readonly next: readonly (readonly number[])[];
  readonly accepts: readonly boolean[];
}

// RE2's operations.
const [ALT, ALT_MATCH, CAPTURE, MATCH, NOP] = [1, 2, 3, 6, 7];

const MAX_STEPS = 2_000_000;
const [SURROGATES, END] = [0xd800, 0x110000];

const reads = ({ runes }: Instruction): boolean => runes.length > 0;

/** The instructions that read or accept, and that these lead to without reading. */
function closure(program: readonly Instruction[], starts: readonly number[]): number[] {
  const found = reachable(starts, (at) => {
    const { op, out, arg } = program[at]!;
    return op === ALT || op === ALT_MATCH ? [out, arg] : op === CAPTURE || op === NOP ? [out] : [];
  });
  return [...found].filter((at) => program[at]!.op === MATCH || reads(program[at]!)).sort((a, b) => a - b);
}

/** The runs, and a character of each letter. */
function alphabetOf(instructions: readonly Instruction[]): { runs: Automaton['runs']; samples: number[] } {
  const distinct = [
    ...new Map(instructions.map((one) => [`${one.arg} ${Array.from(one.runes).join()}`, one])).values(),
  ];
  const starts = [...new Set([1, SURROGATES, 0xe000, END, ...distinct.flatMap(boundariesOf)])].sort((a, b) => a - b);
  const letters = new Map<string, number>();
  const samples: number[] = [];
  const runs = starts.slice(0, -1).flatMap((first, at) => {
    if (first === 0 || (first >= SURROGATES && first < 0xe000)) return [];
    const signature = distinct.map((one) => Number(one.matchRune(first))).join('');
    return { first, last: starts[at + 1]! - 1, letter: memo(letters, signature, () => samples.push(first) - 1) };
  });
  return { runs, samples };
}

function trimmed({ runs, next, accepts }: Automaton): Automaton {
  const before = next.map((): number[] => []);
  next.forEach((row, from) => new Set(row).forEach((to) => before[to]?.push(from)));
  const accepting = accepts.flatMap((isAccepting, state) => (isAccepting ? state : []));
  const kept = [...reachable(accepting, (state) => before[state])].sort((a, b) => a - b);
  const numbers = new Map(kept.map((state, at) => [state, at]));
  return {
    runs,
    next: kept.map((state) => next[state]!.map((to) => numbers.get(to) ?? -1)),
    accepts: kept.map((state) => accepts[state]!),
  };
}

/** For the texts that match each pattern or not, as is said beside it. Undefined if it would be too large. */
export function determinize(patterns: readonly (readonly [RE2JS, isMatched: boolean])[]): Automaton | undefined {
  const programs = patterns.map(([regex]) => programOf(regex));
  const { runs, samples } = alphabetOf(programs.flatMap(({ inst }) => inst.filter(reads)));
  const states: number[][][] = [];
  const numbers = new Map<string, number>();
  const numberOf = (state: number[][]): number =>
    state.some((own, at) => own.length === 0 && patterns[at]![1])
      ? -1
      : memo(numbers, state.join(' '), () => states.push(state) - 1);
  numberOf(programs.map(({ inst, start }) => closure(inst, [start])));

  const next: number[][] = [];
  let steps = 0;
  for (const state of states) {
    steps += samples.length * state.reduce((sum, own) => sum + own.length, 20);
    if (steps > MAX_STEPS) return undefined;
    const after = (point: number): number[][] =>
      programs.map(({ inst }, at) => {
        const taken = state[at]!.map((step) => inst[step]!).filter((step) => reads(step) && step.matchRune(point));
        return closure(
          inst,
          taken.map(({ out }) => out),
        );
      });
    next.push(samples.map((point) => numberOf(after(point))));
  }
  const accepts = states.map((state) =>
    state.every((own, at) => own.some((step) => programs[at]!.inst[step]!.op === MATCH) === patterns[at]![1]),
  );
  return trimmed({ runs, next, accepts });
}

/** Whether it accepts infinitely many texts. */
export function hasCycle({ next }: Automaton): boolean {
  const incoming = next.map(() => 0);
  for (const row of next) for (const to of row) if (to >= 0) incoming[to]!++;
  const freed = incoming.flatMap((count, state) => (count === 0 ? state : []));
  for (const state of freed) for (const to of next[state]!) if (to >= 0 && --incoming[to]! === 0) freed.push(to);
  return freed.length < next.length;
}

/** For each length from 0, how many texts of it are accepted from each state, up to 2⁶⁰. */
export function* countsByLength({ runs, next, accepts }: Automaton): Generator<readonly number[]> {
  const widths: number[] = [];
  for (const { first, last, letter } of runs) widths[letter] = (widths[letter] ?? 0) + last - first + 1;
  for (let counts = accepts.map(Number); counts.some(Boolean);) {
    yield counts;
    const shorter = counts;
    counts = next.map((row) =>
      Math.min(
        2 ** 60,
        row.reduce((sum, to, letter) => sum + (to < 0 ? 0 : shorter[to]! * widths[letter]!), 0),
      ),
    );
  }
}

/** The accepted texts with a length in the bounds, shortest first. */
export function* textsOf(automaton: Automaton, shortest: number, longest: number): Generator<string> {
  const counts: (readonly number[])[] = [];
  for (const row of countsByLength(automaton)) {
    const length = counts.push(row) - 1;
    if (length > longest) return;
    const open: [text: string, state: number, left: number][] = length >= shortest && row[0] ? [['', 0, length]] : [];
    for (let top; (top = open.pop());) {
      const [text, state, left] = top;
      if (left === 0) yield text;
      for (const { first, last, letter } of left === 0 ? [] : automaton.runs) {
        const to = automaton.next[state]![letter]!;
        if (counts[left - 1]![to])
          for (let point = first; point <= last; point++) open.push([text + String.fromCodePoint(point), to, left - 1]);
      }
    }
  }
}
