/** Propositional clauses, with a literal as a positive or negative number from 1. */
export class Clauses {
  readonly #clauses: number[][] = [];
  #variables = 0;
  readonly yes = this.fresh();

  constructor() {
    this.require(this.yes);
  }

  fresh() {
    return ++this.#variables;
  }

  require(...literals: number[]) {
    if (!literals.some((one) => literals.includes(-one))) this.#clauses.push([...new Set(literals)]);
  }

  /** A literal that holds exactly if all of these do. */
  and(literals: number[]) {
    const open = [...new Set(literals)].filter((one) => one !== this.yes);
    if (open.includes(-this.yes)) return -this.yes;
    if (open.length < 2) return open[0] ?? this.yes;
    const all = this.fresh();
    for (const one of open) this.require(-all, one);
    this.require(all, ...open.map((one) => -one));
    return all;
  }

  or(literals: number[]) {
    return -this.and(literals.map((one) => -one));
  }

  atLeast(count: number, literals: number[]) {
    let reached = Array.from({ length: count + 1 }, (_, at) => (at === 0 ? this.yes : -this.yes));
    for (const one of literals)
      reached = reached.map((had, at, old) => (at ? this.or([had, this.and([old[at - 1]!, one])]) : had));
    return reached[count]!;
  }

  /** By unit propagation and clause learning. Undefined after too many conflicts. */
  solve(conflicts = 3000): boolean | undefined {
    const count = this.#variables;
    const [values, levels, activity] = [0, 0, 0].map(() => new Float64Array(count + 1)) as [
      Float64Array,
      Float64Array,
      Float64Array,
    ];
    const reasons: (number[] | undefined)[] = [];
    const watches = Array.from({ length: 2 * count + 1 }, (): number[][] => []);
    const trail: number[] = [];
    let [level, head, weight] = [0, 0, 1];
    const valueOf = (literal: number) => values[Math.abs(literal)]! * Math.sign(literal);
    const assign = (literal: number, reason?: number[]) => {
      values[Math.abs(literal)] = Math.sign(literal);
      levels[Math.abs(literal)] = level;
      reasons[Math.abs(literal)] = reason;
      trail.push(literal);
    };
    const watch = (clause: number[]) => clause.slice(0, 2).forEach((one) => watches[count + one]!.push(clause));
    for (const clause of this.#clauses)
      if (clause.length > 1) watch([...clause]);
      else if (clause.length === 0 || valueOf(clause[0]!) < 0) return false;
      else if (valueOf(clause[0]!) === 0) assign(clause[0]!);

    function propagate() {
      let conflict: number[] | undefined;
      while (head < trail.length && !conflict) {
        const lost = -trail[head++]!;
        watches[count + lost] = watches[count + lost]!.filter((clause) => {
          if (clause[0] === lost) [clause[0], clause[1]] = [clause[1]!, lost];
          if (conflict || valueOf(clause[0]!) > 0) return true;
          const other = clause.findIndex((one, at) => at > 1 && valueOf(one) >= 0);
          if (other > 0) {
            [clause[1], clause[other]] = [clause[other]!, lost];
            watches[count + clause[1]]!.push(clause);
          } else if (valueOf(clause[0]!) < 0) conflict = clause;
          else assign(clause[0]!, clause);
          return other < 0;
        });
      }
      return conflict;
    }

    for (;;) {
      const conflict = propagate();
      if (!conflict) {
        let best = 0;
        for (let one = 1; one <= count; one++)
          if (!values[one] && (!best || activity[one]! > activity[best]!)) best = one;
        if (!best) return true;
        level++;
        assign(-best);
        continue;
      }
      if (level === 0) return false;
      if (conflicts-- === 0) return undefined;
      const learned = new Set(conflict);
      const levelOf = (literal: number) => levels[Math.abs(literal)]!;
      for (let at = trail.length - 1; [...learned].filter((one) => levelOf(one) === level).length > 1; at--)
        if (learned.delete(-trail[at]!))
          for (const one of reasons[Math.abs(trail[at]!)]!) if (one !== trail[at]) learned.add(one);
      const clause = [...learned].sort((a, b) => levelOf(b) - levelOf(a));
      for (const one of clause) activity[Math.abs(one)]! += weight;
      weight *= 1.05;
      level = clause.length > 1 ? levelOf(clause[1]!) : 0;
      while (trail.length > 0 && levelOf(trail.at(-1)!) > level) values[Math.abs(trail.pop()!)] = 0;
      head = trail.length;
      if (clause.length > 1) watch(clause);
      assign(clause[0]!, clause);
    }
  }
}
