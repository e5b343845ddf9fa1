import { type Concept, inverseOf, namedClass, role, type Role, some } from '../../logic/concepts.ts';
import { classFact, type EntityKind, propertyFact, type Statement, subClassOf } from '../../logic/statements.ts';
import { type Individual, type Iri, named, RDFS } from '../../logic/terms.ts';
import { builtInKind } from '../../logic/uses.ts';
import type { DocumentPart, ReadOptions } from '../common/document.ts';
import type { Annotation } from '../owl/annotations.ts';
import { chainOf, CHARACTERISTIC_WORDS, characteristicOf, ENTITIES, roleFact } from '../owl/axioms.ts';
import { Collector, tripleOf } from '../owl/collector.ts';
import { Expressions } from './expressions.ts';
import type { Node } from '../rdf/describe.ts';
import { readRule } from './rules.ts';
import { Tokens } from './tokens.ts';

/** By heading: reads what follows it. */
type Sections = Readonly<Record<string, () => void>>;

class ManchesterParser {
  readonly #tokens: Tokens;
  readonly #collector: Collector;
  readonly #read: Expressions;
  readonly #declared = new Map<Iri, EntityKind>();

  constructor(tokens: Tokens, collector: Collector, { kindOf }: ReadOptions) {
    this.#tokens = tokens;
    this.#collector = collector;
    const kind = (iri: Iri): EntityKind | undefined => builtInKind(iri) ?? this.#declared.get(iri) ?? kindOf(iri);
    this.#read = new Expressions(tokens, kind, collector.knownProperties);
  }

  *parts(): Generator<DocumentPart> {
    const tokens = this.#tokens;
    while (tokens.take('Prefix:')) {
      const prefix = tokens.next();
      if (prefix.type !== 'heading') throw tokens.expected('a prefix and its colon, such as "ex:"', prefix);
      if (tokens.peek().type !== 'iri') throw tokens.expected('an IRI between < and >');
      tokens.terms.declare(prefix.text.slice(0, -1), tokens.name('an IRI'));
    }
    this.#findDeclarations();
    const name = (): Iri | undefined => (tokens.atName() ? tokens.name('an IRI') : undefined);
    const [iri, version] = tokens.take('Ontology:') ? [name(), name()] : [];
    const annotations: Annotation[] = [];
    this.#sections({
      'Import:': () => this.#collector.add({ kind: 'import', iri: tokens.name('an IRI') }),
      'Annotations:': () => this.#read.annotationList().forEach((annotation) => annotations.push(annotation)),
    });
    this.#collector.ontology(iri, version, annotations);
    const frames = this.#frames();
    while (tokens.peek().type !== 'end') {
      if (!this.#section(frames))
        throw tokens.expected('a comma, a section of this frame, or a frame such as "Class:"');
      yield* this.#collector.ready();
    }
    yield this.#collector.finish(tokens.terms.prefixes);
  }

  /** `p some x` reads differently for a data property, whose frame may come later. */
  #findDeclarations(): void {
    const tokens = this.#tokens;
    const start = tokens.position;
    while (tokens.peek().type !== 'end') {
      const { type, text } = tokens.next();
      const entity = type === 'heading' ? ENTITIES.get(text.slice(0, -1)) : undefined;
      if (!entity || entity === 'individual' || entity === 'annotationProperty') continue;
      this.#read.annotations();
      const iri = tokens.peek(1).type === 'keyword' ? undefined : tokens.peekName();
      // A name may be both a class and a property. Only as a property does its kind decide anything.
      if (iri && (entity !== 'class' || !this.#declared.has(iri))) this.#declared.set(iri, entity);
    }
    tokens.position = start;
  }

  #section(sections: Sections): boolean {
    const { type, text } = this.#tokens.peek();
    const read = type === 'heading' ? sections[text] : undefined;
    if (!read) return false;
    this.#tokens.next();
    read();
    return true;
  }

  #sections(sections: Sections): void {
    while (this.#section(sections));
  }

  /** A section that is one axiom. */
  #one(read: (annotations: readonly Annotation[]) => Statement | void): () => void {
    return () => {
      const annotations = this.#read.annotations();
      const statement = read(annotations);
      if (statement) this.#collector.add(statement, annotations);
    };
  }

  /** A section with an axiom for each item. */
  #each(read: (annotations: readonly Annotation[]) => Statement | void): () => void {
    return () => this.#tokens.separated(',', this.#one(read));
  }

  #several<T>(read: () => T): T[] {
    const items = this.#tokens.separated(',', read);
    if (items.length < 2) throw this.#tokens.expected('a comma and a second item');
    return items;
  }

  /** `subject` is undefined in the frame of an expression, which takes no annotations. */
  #frame(
    entity: EntityKind | 'individual',
    annotations: readonly Annotation[],
    subject: Individual | undefined,
    sections: Sections,
  ): void {
    const collector = this.#collector;
    if (subject?.kind === 'iri') collector.declare(entity, subject.value, annotations);
    else if (annotations.length > 0) throw this.#tokens.terms.error('Only the declaration of a name can be annotated');
    const annotate = (): void => this.#read.annotationList().forEach((each) => collector.annotate(subject!, each));
    this.#sections(subject ? { ...sections, 'Annotations:': annotate } : sections);
  }

  #frames(): Sections {
    const [tokens, read] = [this.#tokens, this.#read];
    const concepts = (): Concept[] => this.#several(() => read.concept());
    const roles = (): Role[] => this.#several(() => read.role());
    const individuals = (): Individual[] => this.#several(() => tokens.individual());
    return {
      'Class:': () => this.#class(read.annotations(), read.concept()),
      'ObjectProperty:': () => this.#property('objectProperty', read.annotations(), read.role()),
      'DataProperty:': () => this.#property('dataProperty', read.annotations(), role(tokens.name('a data property'))),
      'AnnotationProperty:': () => this.#annotationProperty(read.annotations(), tokens.name('an annotation property')),
      'Individual:': () => this.#individual(read.annotations(), tokens.individual()),
      'Datatype:': () => {
        const [annotations, iri] = [read.annotations(), tokens.datatype()];
        this.#frame('datatype', annotations, named(iri), {
          'EquivalentTo:': this.#each(() => ({ kind: 'datatypeDefinition', iri, range: read.range() })),
        });
      },
      'EquivalentClasses:': this.#one(() => ({ kind: 'equivalentClasses', concepts: concepts() })),
      'DisjointClasses:': this.#one(() => ({ kind: 'disjointClasses', concepts: concepts() })),
      'EquivalentProperties:': this.#one(() => ({ kind: 'equivalentProperties', roles: roles() })),
      'DisjointProperties:': this.#one(() => ({ kind: 'disjointProperties', roles: roles() })),
      'SameIndividual:': this.#one(() => ({ kind: 'sameIndividuals', individuals: individuals() })),
      'DifferentIndividuals:': this.#one(() => ({ kind: 'differentIndividuals', individuals: individuals() })),
      'Rule:': () => {
        const [annotations, standIns] = [read.annotations(), new Map<Iri, Node>()];
        this.#collector.addWith(standIns, readRule(tokens, read, standIns), annotations);
      },
    };
  }

  #class(annotations: readonly Annotation[], self: Concept): void {
    const [tokens, read] = [this.#tokens, this.#read];
    const iri = self.kind === 'class' ? self.iri : undefined;
    this.#frame('class', annotations, iri === undefined ? undefined : named(iri), {
      'SubClassOf:': this.#each(() => subClassOf(self, read.concept())),
      'SuperClassOf:': this.#each(() => subClassOf(read.concept(), self)),
      'EquivalentTo:': this.#each(() => ({ kind: 'equivalentClasses', concepts: [self, read.concept()] })),
      'DisjointWith:': this.#each(() => ({ kind: 'disjointClasses', concepts: [self, read.concept()] })),
      'Individuals:': this.#each(() => classFact(self, tokens.individual())),
      'DisjointUnionOf:': this.#one(() => {
        if (iri === undefined) throw tokens.terms.error('Only a named class can be a disjoint union');
        const concepts = tokens.separated(',', () => read.concept());
        if (concepts.length > 1) return { kind: 'disjointUnion', iri, concepts };
        return { kind: 'equivalentClasses', concepts: [namedClass(iri), ...concepts] };
      }),
      'HasKey:': this.#one(() => {
        const paths = [[read.role()]];
        while (tokens.take(',') || tokens.atName() || tokens.at('inverse')) paths.push([read.role()]);
        return { kind: 'key', concept: self, paths };
      }),
    });
  }

  #property(entity: 'objectProperty' | 'dataProperty', annotations: readonly Annotation[], self: Role): void {
    const [tokens, read] = [this.#tokens, this.#read];
    const isData = entity === 'dataProperty';
    const common: Sections = {
      'Domain:': this.#each(() => subClassOf(some(self), read.concept())),
      'Range:': this.#each(() =>
        isData
          ? { kind: 'dataRange', property: self.iri, range: read.range() }
          : subClassOf(some(inverseOf(self)), read.concept()),
      ),
      'Characteristics:': this.#each(() => {
        const word = tokens.next();
        if (isData ? word.text === 'Functional' : CHARACTERISTIC_WORDS.test(word.text)) {
          return characteristicOf(word.text, self);
        }
        throw tokens.expected(isData ? 'Functional' : 'a characteristic, such as Transitive', word);
      }),
      'SubPropertyOf:': this.#each(() => chainOf([self], read.role())),
      'SuperPropertyOf:': this.#each(() => chainOf([read.role()], self)),
      'EquivalentTo:': this.#each(() => ({ kind: 'equivalentProperties', roles: [self, read.role()] })),
      'DisjointWith:': this.#each(() => ({ kind: 'disjointProperties', roles: [self, read.role()] })),
    };
    const forObjects: Sections = {
      'InverseOf:': this.#each(() => ({ kind: 'equivalentProperties', roles: [self, inverseOf(read.role())] })),
      'SubPropertyChain:': this.#each(() =>
        chainOf(
          tokens.separated('o', () => read.role()),
          self,
        ),
      ),
    };
    const subject = self.inverse ? undefined : named(self.iri);
    this.#frame(entity, annotations, subject, isData ? common : { ...common, ...forObjects });
  }

  #annotationProperty(annotations: readonly Annotation[], iri: Iri): void {
    const tokens = this.#tokens;
    const keep = (predicate: Iri) => (): unknown =>
      tokens.separated(',', () => {
        const notes = this.#read.annotations();
        this.#collector.keep(tripleOf(named(iri), predicate, named(tokens.name('an IRI'))), notes);
      });
    this.#frame('annotationProperty', annotations, named(iri), {
      'Domain:': keep(`${RDFS}domain`),
      'Range:': keep(`${RDFS}range`),
      'SubPropertyOf:': this.#each(() => {
        const sup = tokens.name('an annotation property');
        this.#collector.annotationProperties.add(sup);
        return chainOf([role(iri)], role(sup));
      }),
    });
  }

  #individual(annotations: readonly Annotation[], self: Individual): void {
    const [tokens, read] = [this.#tokens, this.#read];
    this.#frame('individual', annotations, self, {
      'Types:': this.#each(() => classFact(read.concept(), self)),
      'SameAs:': this.#each(() => ({ kind: 'sameIndividuals', individuals: [self, tokens.individual()] })),
      'DifferentFrom:': this.#each(() => ({ kind: 'differentIndividuals', individuals: [self, tokens.individual()] })),
      'Facts:': this.#each((own) => {
        const [isNegative, role] = [tokens.take('not'), read.role()];
        if (role.inverse || !tokens.atLiteral()) return roleFact(!isNegative, role, self, tokens.individual());
        if (isNegative) return { ...propertyFact(role.iri, self, tokens.literal()), kind: 'negativeFact' };
        const object = tokens.value();
        if (object.kind !== 'opaque') return propertyFact(role.iri, self, object);
        return this.#collector.keepIllTyped({ subject: self, predicate: role.iri, object }, object.fault as Error, own);
      }),
    });
  }
}

export async function* readManchester(
  chunks: AsyncIterable<string>,
  options: ReadOptions,
): AsyncGenerator<DocumentPart> {
  const tokens = new Tokens(options);
  for await (const chunk of chunks) tokens.write(chunk);
  tokens.end();
  if (options.labels) await tokens.resolveLabels(options.labels);
  yield* new ManchesterParser(tokens, new Collector(options), options).parts();
}
