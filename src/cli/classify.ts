import { type ExportFormat, formatOfFile, writable, WRITES_AXIOMS } from '../formats/common/formats.ts';
import { printName } from '../formats/text/names.ts';
import { writeDocument } from '../formats/write.ts';
import type { WholeHierarchy } from '../kb/read/hierarchy.ts';
import { append } from '../logic/collections.ts';
import { namedClass } from '../logic/concepts.ts';
import { OntoliteError } from '../logic/errors.ts';
import { type Axiom, subClassOf } from '../logic/statements.ts';
import { type Iri, OWL_NOTHING, OWL_THING } from '../logic/terms.ts';
import type { TaxonomyRow } from '../reasoner/taxonomy/taxonomy.ts';
import { warningsOf } from '../theory/completeness.ts';
import { withKb } from './database.ts';
import { deliver } from './export.ts';
import { print, warn } from './terminal.ts';

export interface ClassifyOptions {
  readonly kb: string;
  readonly format?: ExportFormat;
  readonly output?: string;
}

/** The other members of each group of equivalent classes, by the one that stands for it. */
function groupsIn(rows: readonly TaxonomyRow[]): Map<Iri, Iri[]> {
  const groups = new Map<Iri, Iri[]>();
  for (const [iri, representative] of rows) if (iri !== representative) append(groups, representative, iri);
  return groups;
}

/** A class with several parents is unfolded only once, or the tree could be exponentially large. */
function* tree({ rows, names }: WholeHierarchy): Generator<string> {
  const groups = groupsIn(rows);
  const children = new Map<Iri, Iri[]>();
  for (const [iri, , ...parents] of rows) for (const parent of parents) append(children, parent, iri);
  const unsatisfiable = groups.get(OWL_NOTHING) ?? [];
  const unfolded = new Set<Iri>();
  const stack: [Iri, number][] = unsatisfiable.includes(OWL_THING) ? [] : [[OWL_THING, 0]];
  for (let top; (top = stack.pop());) {
    const [iri, depth] = top;
    const group = [iri, ...(groups.get(iri) ?? [])].map((member) => printName(member, names));
    yield `${'  '.repeat(depth)}${group.join(' = ')}${unfolded.has(iri) ? ' (see above)' : ''}\n`;
    if (unfolded.has(iri) || !children.has(iri)) continue;
    unfolded.add(iri);
    for (const child of children.get(iri)!.toReversed()) stack.push([child, depth + 1]);
  }
  if (unsatisfiable.length > 0) yield 'Unsatisfiable:\n';
  for (const iri of unsatisfiable) yield `  ${printName(iri, names)}\n`;
}

function axiomsOf(rows: readonly TaxonomyRow[]): Axiom[] {
  const groups = groupsIn(rows);
  return rows.flatMap(([iri, , ...parents]): Axiom[] => {
    const others = groups.get(iri);
    const inclusions = parents.map((parent) => subClassOf(namedClass(iri), namedClass(parent)));
    return others
      ? [{ kind: 'equivalentClasses', concepts: [iri, ...others].map(namedClass) }, ...inclusions]
      : inclusions;
  });
}

async function* noFacts(): AsyncGenerator<never> {}

export async function classify({ kb: name, format, output }: ClassifyOptions): Promise<void> {
  const chosen = format ?? (output === undefined ? undefined : writable(formatOfFile(output) ?? 'TEXT'));
  if (chosen && !WRITES_AXIOMS.includes(chosen)) throw new OntoliteError('UNSUPPORTED', `${chosen} holds no axioms.`);
  const hierarchy = await withKb(name, (kb) => kb.hierarchy.all());
  const { rows, names, incompleteness } = hierarchy;
  const warnings = warningsOf(incompleteness, names).map((warning) => `Subsumptions may be missing. ${warning}`);
  for (const warning of warnings) warn(warning);
  if (!chosen) return print(tree(hierarchy));
  const classes = rows.map(([iri]) => iri).filter((iri) => iri !== OWL_THING && iri !== OWL_NOTHING);
  const axioms = [...classes.map((iri): Axiom => ({ kind: 'declaration', entity: 'class', iri })), ...axiomsOf(rows)];
  await deliver(writeDocument(chosen, { names, kindOf: () => 'class', axioms, facts: noFacts() }, warnings), output);
}
