import { memo } from '../../logic/collections.ts';
import { OntoliteError } from '../../logic/errors.ts';
import { DEFAULT_GRAPH, type Forms, isSameForm, PLAIN, spellingOf } from '../../logic/forms.ts';
import { nameOf } from '../../logic/identity.ts';
import type { Fact } from '../../logic/statements.ts';
import { isBlank, termKey } from '../../logic/terms.ts';
import { PREDICATES_PER_KB } from '../../store/catalog.ts';
import { INLINE, StagingBuffer } from '../../store/staging.ts';
import { shapeOf } from '../../theory/predicates.ts';

/** The incoming facts of one predicate. */
export interface FactGroup {
  /** The write's own number for the predicate. */
  readonly number: number;
  /** The first fact, or all of them if their class is an expression, which may have to be listed as skipped. */
  readonly facts: Fact[];
}

export const tooManyPredicates = (): OntoliteError =>
  new OntoliteError(
    'LIMIT_EXCEEDED',
    `A knowledge base may have facts of fewer than ${PREDICATES_PER_KB} classes and properties.`,
  );

/** The facts that a write asserts. Their predicates get real ids only when the write is planned. */
export class IncomingFacts {
  readonly groups: FactGroup[] = [];
  readonly buffer = new StagingBuffer(INLINE);
  count = 0;
  /** Whether any form names its origin. */
  haveOrigins = false;
  hasBlankNodes = false;
  readonly #byName = new Map<string, Map<string, FactGroup>>();

  constructor(facts: readonly Fact[] = [], forms?: Forms) {
    this.add(facts, forms);
  }

  add(facts: readonly Fact[], forms?: Forms): void {
    for (const fact of facts) {
      const shape = shapeOf(fact);
      const byShape = memo(this.#byName, nameOf(fact), () => new Map<string, FactGroup>());
      let group = byShape.get(shape);
      if (!group) {
        if (this.groups.length + 1 >= PREDICATES_PER_KB) throw tooManyPredicates();
        byShape.set(shape, (group = { number: this.groups.length, facts: [fact] }));
        this.groups.push(group);
      } else if (shape === 'expression') group.facts.push(fact);
      const subject = termKey(fact.kind === 'classFact' ? fact.individual : fact.subject);
      const object = fact.kind === 'classFact' ? null : termKey(fact.object);
      this.hasBlankNodes ||= isBlank(subject) || (object !== null && isBlank(object));
      const given = forms?.get(fact);
      if (!given) {
        const spelling = spellingOf(fact);
        this.buffer.add(group.number, subject, object, spelling ? { graph: DEFAULT_GRAPH, spelling } : undefined);
      } else
        for (const form of given) {
          const hasOrigin = form.origin !== undefined;
          this.haveOrigins ||= hasOrigin;
          this.buffer.add(group.number, subject, object, hasOrigin || !isSameForm(form, PLAIN) ? form : undefined);
        }
    }
    this.count += facts.length;
  }
}
