import { LRUCache } from 'lru-cache';
import { doubtOf } from '../../abox/islands.ts';
import type { Names } from '../../formats/common/document.ts';
import type { PredicateId, StoredFact } from '../../logic/facts.ts';
import { FORM_FLAGS } from '../../logic/forms.ts';
import { nameOf } from '../../logic/identity.ts';
import type { Incompleteness } from '../../logic/incompleteness.ts';
import type { Fact } from '../../logic/statements.ts';
import type { Iri } from '../../logic/terms.ts';
import type { Mapped } from '../../sql/core/emitter.ts';
import type { PredicateStatistics, Statistics } from '../../sql/core/join-order.ts';
import type { Header, State } from '../../store/state.ts';
import {
  classesUsedBy,
  fromStored,
  predicateKey,
  shapeOf,
  type StoredPredicate,
  toPredicate,
} from '../../theory/predicates.ts';
import { type AxiomRow, Tbox } from '../../theory/tbox.ts';
import { Theory } from '../../theory/theory.ts';

const UNCOUNTED: PredicateStatistics = { facts: 1, subjects: 1, objects: 1 };
const MAX_PLANS = 200;

/** Holds the axioms of one TBox revision, once someone has read them. */
export interface TboxCell {
  rows?: readonly AxiomRow[] | undefined;
  tbox?: Tbox;
}

/** What an isolate remembers of a knowledge base. It is only a cache: every batch checks that it is still current. */
export class Snapshot {
  /** As it was when this was read. Its `revision` and `clash` move on without making the snapshot stale. */
  readonly header: Header;
  readonly names: Names;
  readonly predicates: ReadonlyMap<PredicateId, StoredPredicate>;
  /** The predicates whose facts may have stored forms; such with a spelling; and such outside the default graph. */
  readonly withForms = new Set<PredicateId>();
  readonly spelled = new Set<PredicateId>();
  readonly inGraphs = new Set<PredicateId>();
  /** Why reasoning by cases gave up on some islands. */
  readonly doubts: Incompleteness['code'][] = [];
  /** The predicate from representatives to their aliases, if any names are equal. */
  readonly same: PredicateId | undefined;
  /** Compiled queries. */
  readonly plans = new LRUCache<string, object>({ max: MAX_PLANS });
  readonly cell: TboxCell;
  /** Those of the users' tables, once a query has needed them. */
  uniqueKeys: Mapped['uniqueKeys'] | undefined;
  readonly #counts = new Map<PredicateId, PredicateStatistics>();
  readonly #byKey = new Map<string, StoredPredicate>();
  #theory: Theory | undefined;
  #classesOfFacts: readonly Iri[] | undefined;

  constructor({ header, schema, axioms }: State, earlier?: Snapshot, written?: Tbox) {
    this.header = header;
    this.names = { base: header.base, prefixes: new Map(schema!.prefixes) };
    const predicates = new Map<PredicateId, StoredPredicate>();
    for (const [id, text, shape, derived, facts, subjects, objects, flags] of schema!.predicates) {
      const predicate = toPredicate(id, text, shape, derived ?? undefined);
      predicates.set(id, predicate);
      if (flags & FORM_FLAGS.any) this.withForms.add(id);
      if (flags & FORM_FLAGS.spelled) this.spelled.add(id);
      if (flags & FORM_FLAGS.inGraphs) this.inGraphs.add(id);
      const doubt = doubtOf(predicate);
      if (doubt) this.doubts.push(doubt);
      if (derived === 'same') this.same ??= id;
      if (!derived) this.#byKey.set(predicateKey(shape, predicate.name), predicate);
      this.#counts.set(id, { facts, subjects, objects }).set(-id, { facts, subjects: objects, objects: subjects });
    }
    this.predicates = predicates;
    const hasSameAxioms = earlier?.header.id === header.id && earlier.header.tboxRevision === header.tboxRevision;
    this.cell = hasSameAxioms ? earlier.cell : written ? { tbox: written } : { rows: axioms };
    if (earlier?.describes(header)) this.#theory = earlier.#theory;
  }

  readonly statistics: Statistics = (id) => this.#counts.get(id) ?? UNCOUNTED;

  /** Whether plans made on this snapshot are right for that state. */
  describes({ id, schemaRevision, tablesVersion }: Header): boolean {
    return (
      id === this.header.id &&
      schemaRevision === this.header.schemaRevision &&
      tablesVersion === this.header.tablesVersion
    );
  }

  /** The class names that asserted facts use. */
  get classesOfFacts(): readonly Iri[] {
    return (this.#classesOfFacts ??= classesUsedBy(this.predicates.values()));
  }

  /** Undefined while the axioms have not been read. */
  get theory(): Theory | undefined {
    const { cell } = this;
    if (cell.rows) cell.tbox ??= Tbox.parse(cell.rows, this.header.uniqueNames);
    cell.rows = undefined;
    return (this.#theory ??= cell.tbox && new Theory(cell.tbox, [...this.predicates.values()]));
  }

  /** The predicate that a fact like this is filed under, if there are any such facts. */
  predicateOf(fact: Fact): StoredPredicate | undefined {
    return this.#byKey.get(predicateKey(shapeOf(fact), nameOf(fact)));
  }

  factOf(stored: StoredFact): Fact {
    return fromStored(this.predicates.get(Math.abs(stored[0])) ?? this.theory!.predicate(stored[0]), stored);
  }
}

const MAX_SNAPSHOTS = 32;

/** The snapshots of one database, by name. It holds no promise and no connection, so requests may share it. */
export class SnapshotCache extends LRUCache<string, Snapshot> {
  constructor() {
    super({ max: MAX_SNAPSHOTS });
  }
}
