// Node 24 parses Drizzle's manifest of 180 kB anew for each of its hundred ES modules, which takes 0.3 s and 200 MB.
// The CommonJS build is spared that.
const { and, eq, inArray, isNull, sql } = require('drizzle-orm/sql');
const {
  check,
  index,
  integer,
  primaryKey,
  SQLiteAsyncDialect,
  sqliteTable,
  text,
  uniqueIndex,
} = require('drizzle-orm/sqlite-core');
const { drizzle } = require('drizzle-orm/sqlite-proxy');

module.exports = {
  and,
  check,
  drizzle,
  eq,
  inArray,
  index,
  integer,
  isNull,
  primaryKey,
  sql,
  SQLiteAsyncDialect,
  sqliteTable,
  text,
  uniqueIndex,
};
