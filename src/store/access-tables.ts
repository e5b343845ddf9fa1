import { integer, sqliteTable, text } from './drizzle.cjs';

/** What each token allows. The signed token itself is not kept, and cannot be made from its row alone. */
export const tokens = sqliteTable('ontolite_tokens', {
  id: text('id').primaryKey(),
  name: text('name').notNull(),
  /** JSON lists of the names of knowledge bases. */
  reads: text('reads').notNull(),
  writes: text('writes').notNull(),
  createdAt: text('created_at').notNull(),
  expiresAt: text('expires_at').notNull(),
  revokedAt: text('revoked_at'),
});

/** Those that anyone may read. An id is never used twice, so a namesake of a dropped one starts private. */
export const publicKbs = sqliteTable('ontolite_public_kbs', { kb: integer('kb').primaryKey() });
