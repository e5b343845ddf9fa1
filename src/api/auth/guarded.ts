import { Ontolite } from '../../kb/ontolite.ts';
import type { Session } from '../../kb/state/session.ts';
import type { Caller } from './caller.ts';

/** The knowledge bases as one caller sees them. No resolver can reach another, or change a mapping, through it. */
export class GuardedOntolite extends Ontolite {
  readonly #caller: Caller;

  constructor(caller: Caller, ...rest: ConstructorParameters<typeof Ontolite>) {
    super(...rest);
    this.#caller = caller;
    this.author = caller.name;
  }

  override session(name: string): Session {
    this.#caller.requireRead(name);
    const session = super.session(name);
    session.beforeMappingChange = () => this.#caller.requireAdmin('A document with mappings, or with their facts,');
    return session;
  }

  protected override isListed(name: string): boolean {
    return this.#caller.mayRead(name);
  }
}
