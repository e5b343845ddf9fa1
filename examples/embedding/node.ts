// Ontolite embedded in a program, with no server.
import { open, OntoliteError } from 'ontolite';

const ontolite = await open({ url: 'file::memory:' });
const kb = ontolite.kb();
await kb.assert({
  axioms: ['Ferry SubClassOf Ship', 'Ship DisjointWith Port'],
  facts: ['Ferry(fram)'],
});

const { rows } = await kb.answers('q(?x) :- Ship(?x)');
console.log(rows.join());

try {
  await kb.assert({ facts: ['Port(fram)'] });
} catch (error) {
  if (!(error instanceof OntoliteError)) throw error;
  console.log(error.code);
}
ontolite.close();
