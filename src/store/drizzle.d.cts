export { and, eq, inArray, isNull, type Query, type SQL, sql } from 'drizzle-orm/sql';
export {
  check,
  index,
  integer,
  primaryKey,
  SQLiteAsyncDialect,
  sqliteTable,
  text,
  uniqueIndex,
} from 'drizzle-orm/sqlite-core';
export { drizzle } from 'drizzle-orm/sqlite-proxy';
