import { Partition } from '../../logic/collections.ts';
import { ForkableMap } from '../../logic/forkable-map.ts';
import { sharingObjects } from '../../logic/rules.ts';
import type { Axiom, EntityKind, Fact, Statement } from '../../logic/statements.ts';
import { type Iri, OWL_NAMED_INDIVIDUAL } from '../../logic/terms.ts';
import { builtInKind, isPropertyKind, type KindOf, namesUsedIn, usesIn } from '../../logic/uses.ts';

/** A name's kind, with the statement that showed it. A built-in name has no such statement. */
interface Evidence {
  readonly kind: EntityKind;
  readonly cause: Statement | undefined;
}

/** `statement` uses `iri` as `wanted`, although `cause` made it a `kind`. */
export interface KindConflict extends Evidence {
  readonly statement: Statement;
  readonly iri: Iri;
  readonly wanted: EntityKind;
}

/** The groups of properties that a statement requires to be of one kind. */
function linkedBy(statement: Statement): Iri[][] {
  if (statement.kind === 'subPropertyOf') return [[statement.sub.iri, statement.sup.iri]];
  if (statement.kind === 'rule') return sharingObjects(statement);
  return 'roles' in statement ? [statement.roles.map(({ iri }) => iri)] : [];
}

const logicalLinks = (statement: Statement, shown: ReadonlyMap<Iri, Evidence>): Iri[][] =>
  linkedBy(statement).map((group) => group.filter((iri) => shown.get(iri)?.kind !== 'annotationProperty'));

/** Statements that may name an annotation property, since they say nothing about its subjects and objects. */
const admitsAnnotations = ({ kind }: Statement): boolean =>
  kind === 'propertyFact' || kind === 'declaration' || kind === 'subPropertyOf' || kind === 'equivalentProperties';

const agree = (a: EntityKind, b: EntityKind): boolean =>
  a === b || (isPropertyKind(a) && isPropertyKind(b) && (a === 'property' || b === 'property'));

const isInverseFunctional = (axiom: Axiom): boolean =>
  axiom.kind === 'characteristic' && axiom.characteristic === 'functional' && axiom.role.inverse;

const isLogicalKind = (kind: EntityKind): boolean => kind === 'objectProperty' || kind === 'dataProperty';

const isAboutObjects = ({ kind, wanted }: KindConflict): boolean => isLogicalKind(kind) && isLogicalKind(wanted);

const declares = (
  statement: Statement,
  isWanted: (entity: EntityKind) => boolean,
): statement is Axiom & { kind: 'declaration' } => statement.kind === 'declaration' && isWanted(statement.entity);

const isAnnotationKind = (kind: EntityKind): boolean => kind === 'annotationProperty';

/** Which names are classes, datatypes and properties of each kind. A name has one kind. */
export class Vocabulary {
  readonly #evidence: ForkableMap<Iri, Evidence>;
  readonly #families: Partition<Iri>;
  /** One property of each family that has individuals and values alike. */
  readonly #mixed: Set<Iri>;

  constructor(copied?: Vocabulary) {
    this.#evidence = copied ? copied.#evidence.fork() : new ForkableMap();
    this.#families = new Partition(copied && copied.#families);
    this.#mixed = new Set(copied && copied.#mixed);
  }

  readonly kindOf: KindOf = Object.assign((iri: Iri) => this.evidence(iri)?.kind, {
    isMixed: (iri: Iri) => this.#mixed.size > 0 && this.#mixed.has(this.#families.find(iri)),
  });

  /** Sorted. */
  get mixed(): Iri[] {
    return [...this.#mixed].sort();
  }

  /** Whether results may name it as a class. */
  isClass(iri: Iri): boolean {
    return this.kindOf(iri) === 'class' && iri !== OWL_NAMED_INDIVIDUAL;
  }

  /** Every name that some statement uses. */
  names(): Iri[] {
    const names: Iri[] = [];
    this.#evidence.forEach((_, iri) => names.push(iri));
    return names;
  }

  /** Those of exactly these kinds. */
  namesOf(...wanted: EntityKind[]): Iri[] {
    const names: Iri[] = [];
    // A class is never joined to another name.
    this.#evidence.forEach(({ kind }, iri) => {
      if (wanted.includes(kind === 'class' ? kind : this.kindOf(iri)!)) names.push(iri);
    });
    return names;
  }

  /** Takes in the statements that fit. Annotation properties come first, so that their facts may have any object. */
  add(statements: readonly Statement[]): KindConflict[] {
    const first = (statement: Statement): boolean => declares(statement, isAnnotationKind);
    const conflicts: KindConflict[] = [];
    for (const isFirst of [true, false])
      for (const statement of statements) {
        const conflict = first(statement) === isFirst && this.#add(statement);
        if (conflict) conflicts.push(conflict);
      }
    return conflicts;
  }

  /**
   * As `add`, for the first axioms, when they are not OWL 2 DL. What a logical axiom does with a property decides its
   * kind, then a logical declaration, and an annotation's comes last. A property that they disagree on is mixed.
   */
  addUntidyAxioms(axioms: readonly Axiom[]): KindConflict[] {
    const logical = new Set(
      axioms
        .filter((axiom) => !admitsAnnotations(axiom) || declares(axiom, isLogicalKind))
        .flatMap((axiom) => namesUsedIn(axiom, (_, kind) => isPropertyKind(kind))),
    );
    const isOverruled = (axiom: Axiom): boolean => declares(axiom, isAnnotationKind) && logical.has(axiom.iri);
    const stageOf = (axiom: Axiom): number =>
      [declares(axiom, isLogicalKind), linkedBy(axiom).length > 0, isInverseFunctional(axiom)].indexOf(true);
    const conflicts = this.add(axioms.filter((axiom) => stageOf(axiom) < 0 && !isOverruled(axiom)));
    const mixed: Iri[] = [];
    for (const axiom of axioms.filter((one) => stageOf(one) >= 0).sort((a, b) => stageOf(a) - stageOf(b))) {
      const conflict = this.#add(axiom);
      if (conflict && isAboutObjects(conflict)) mixed.push(...this.#addApart(axiom));
      else if (conflict) conflicts.push(conflict);
    }
    for (const iri of mixed) this.#mixed.add(this.#families.find(iri));
    return conflicts;
  }

  /** As `add`, but a property may have individuals and values alike. One that no axiom decides then stays open. */
  addUntidyFacts(facts: readonly Fact[]): KindConflict[] {
    const conflicts = this.add(facts.filter(({ kind }) => kind === 'classFact'));
    const others = facts.filter((fact) => fact.kind === 'propertyFact');
    for (const conflict of new Vocabulary(this).add(others).filter(isAboutObjects))
      this.#mixed.add(this.#families.find(conflict.iri));
    return [...conflicts, ...this.add(others)];
  }

  /** Gives its properties, which keep the kinds that they have. */
  #addApart(axiom: Axiom): Iri[] {
    const names = namesUsedIn(axiom);
    for (const iri of names) if (!this.evidence(iri)) this.#evidence.set(iri, { kind: 'property', cause: axiom });
    return names;
  }

  /** The conflict that adding the statement would give. */
  check(statement: Statement): KindConflict | undefined {
    return this.#examine(statement, new Map());
  }

  evidence(iri: Iri): Evidence | undefined {
    const known = this.#evidence.get(this.#families.find(iri));
    if (known) return known;
    const kind = builtInKind(iri);
    return kind && { kind, cause: undefined };
  }

  #add(statement: Statement): KindConflict | undefined {
    if (this.#addsNothing(statement)) return undefined;
    if (statement.kind === 'declaration' && !this.evidence(statement.iri)) {
      this.#evidence.set(statement.iri, { kind: statement.entity, cause: statement });
      return undefined;
    }
    const shown = new Map<Iri, Evidence>();
    const conflict = this.#examine(statement, shown);
    if (conflict) return conflict;
    for (const [iri, evidence] of shown) this.#evidence.set(this.#families.find(iri), evidence);
    for (const linked of logicalLinks(statement, shown)) for (const iri of linked) this.#families.join(linked[0]!, iri);
    return undefined;
  }

  /** Most inclusions of a large ontology use only names that are known as just what they are used as. */
  #addsNothing(statement: Statement): boolean {
    if (statement.kind !== 'subClassOf' && statement.kind !== 'equivalentClasses') return false;
    let isKnown = true;
    usesIn(
      statement,
      (iri, kind) => (isKnown &&= this.#evidence.get(kind === 'class' ? iri : this.#families.find(iri))?.kind === kind),
    );
    return isKnown;
  }

  /** Fills `shown` with the kind that each of the statement's names would have. */
  #examine(statement: Statement, shown: Map<Iri, Evidence>): KindConflict | undefined {
    let conflict: KindConflict | undefined;
    const families = new Map<Iri, Evidence>();
    const use = (iri: Iri, wanted: EntityKind): void => {
      const family = this.#families.find(iri);
      const known = families.get(family) ?? this.evidence(iri);
      let evidence = known ?? { kind: wanted, cause: statement };
      if (known?.kind === 'annotationProperty') {
        const fits =
          statement.kind === 'declaration'
            ? agree(known.kind, wanted)
            : isPropertyKind(wanted) && admitsAnnotations(statement);
        if (!fits) conflict ??= { ...known, statement, iri, wanted };
      } else if (known && !agree(known.kind, wanted)) conflict ??= { ...known, statement, iri, wanted };
      else if (known?.kind === 'property' && wanted !== 'property') evidence = { kind: wanted, cause: statement };
      families.set(family, evidence);
      shown.set(iri, evidence);
    };
    const isOfMixed = 'subject' in statement && this.kindOf.isMixed!(statement.property);
    usesIn(statement, (iri, wanted) => use(iri, isOfMixed ? 'property' : wanted));

    for (const linked of logicalLinks(statement, shown)) {
      const settled = linked.map((iri) => shown.get(iri)!.kind).find((kind) => kind !== 'property');
      if (settled) for (const iri of linked) use(iri, settled);
    }
    for (const iri of shown.keys()) shown.set(iri, families.get(this.#families.find(iri))!);
    return conflict;
  }
}
