import { type Literal, XSD } from '../terms.ts';

/** Gives the values of the first argument. None, if the others are not of the kinds that it takes. */
export type Compute = (...inputs: Literal[]) => Literal | readonly Literal[] | undefined;

/** A relation between values. Those that it computes from are canonical. */
export interface BuiltIn {
  /** Of its arguments. */
  readonly least: number;
  readonly most: number;
  readonly test?: (...values: Literal[]) => boolean;
  readonly compute?: Compute;
  /** Gives the others from the first. */
  readonly split?: (value: Literal) => readonly Literal[] | undefined;
  /** Whether it could hold with these among its arguments. */
  readonly takes?: (constants: readonly (Literal | undefined)[]) => boolean;
}

export type BuiltIns = Readonly<Record<string, BuiltIn>>;

/** A function of so many inputs. */
export const computing = (least: number, most: number, compute: Compute): BuiltIn => ({
  least: least + 1,
  most: most + 1,
  compute,
});

export const integer = (value: bigint | number): Literal => ({
  kind: 'literal',
  value: String(value),
  datatype: `${XSD}integer`,
});

export const integerIn = (value: Literal | undefined): bigint | undefined =>
  value?.datatype === `${XSD}integer` ? BigInt(value.value) : undefined;
