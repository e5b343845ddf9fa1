import { type Iri, XSD } from '../../logic/terms.ts';
import { regionsOf } from '../../logic/values/datatypes.ts';
import { READERS } from '../../logic/values/lexical.ts';
import { NO_NAMES, printName } from '../text/names.ts';

/** The names that UML, programming languages and SQL have for each datatype. The first is the one that is written. */
const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: 'String str text char character varchar nvarchar uuid guid',
  integer: 'Integer int long short byte bigint smallint tinyint biginteger int32 int64',
  nonNegativeInteger: 'Natural UnlimitedNatural uint',
  decimal: 'Decimal real number numeric bigdecimal',
  double: 'Double',
  float: 'Float',
  boolean: 'Boolean bool',
  date: 'Date localdate',
  dateTime: 'DateTime localdatetime timestamp instant',
  time: 'Time localtime',
  duration: 'Duration',
  anyURI: 'URI url anyuri',
};

const DATATYPES: ReadonlyMap<string, Iri> = new Map(
  Object.entries(TYPE_NAMES).flatMap(([local, names]) =>
    names.split(' ').map((name) => [name.toLowerCase(), XSD + local] as const),
  ),
);

const WRITTEN: ReadonlyMap<Iri, string> = new Map(
  Object.entries(TYPE_NAMES).map(([local, names]) => [XSD + local, names.split(' ')[0]!]),
);

export const datatypeCalled = (name: string): Iri | undefined => DATATYPES.get(name.toLowerCase());

/** A name that reads back as the datatype, if it is built in and narrower than rdfs:Literal. */
export function typeNameOf(datatype: Iri, isTaken: (name: string) => boolean): string | undefined {
  if (!READERS.has(datatype) || !regionsOf(datatype)) return undefined;
  const name = WRITTEN.get(datatype);
  return name === undefined || isTaken(name) ? printName(datatype, NO_NAMES) : name;
}
