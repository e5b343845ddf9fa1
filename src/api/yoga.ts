import { createSchema, createYoga } from 'graphql-yoga';
import { codedErrors } from './common/errors.ts';
import { strictBodies } from './graphql/body.ts';
import { boundedCost } from './graphql/cost.ts';
import { plainRows } from './graphql/fast-rows/plain-rows.ts';
import { history } from './graphql/history.ts';
import type { Context } from './graphql/models.ts';
import { permissions } from './graphql/permissions.ts';
import { resolvers } from './graphql/resolvers.ts';
import { enforceRules, typedWrites } from './graphql/rules.ts';
import { SDL } from './graphql/sdl.generated.ts';
import { boundedDocuments } from './graphql/shape.ts';
import { createTypedEndpoint } from './typed/endpoint.ts';
import { exposure } from './typed/settings.ts';

export const ENDPOINT = '/graphql';

/** In Node, Yoga would use look-alikes of these, which read bodies differently from a Worker's. */
export const FETCH_API = { Request, Response, Headers, FormData, ReadableStream, TransformStream, URL };

/** Serves the API, or the typed endpoint if the context names a knowledge base. */
export function createGraphql(): (request: Request, context: Context) => Promise<Response> {
  const options = {
    plugins: [strictBodies, boundedDocuments, typedWrites, boundedCost, codedErrors],
    // `strictBodies` has a limit for each kind of caller.
    maxRequestBodySize: false,
    fetchAPI: FETCH_API,
    // `codedErrors` masks and logs.
    maskedErrors: false,
    logging: false,
    requestId: false,
    cors: false,
    graphiql: false,
    landingPage: false,
    // Yoga would give an empty response for any URL that ends in /health. None ends in a space.
    healthCheckEndpoint: ' ',
  } satisfies Parameters<typeof createTypedEndpoint>[0];
  const schema = createSchema<Context>({ typeDefs: SDL, resolvers: [resolvers, exposure, history, permissions] });
  const yoga = createYoga<Context>({
    ...options,
    plugins: [...options.plugins, plainRows],
    schema: enforceRules(schema),
    graphqlEndpoint: ENDPOINT,
  });
  const typed = createTypedEndpoint(options);
  return async (request, { kbName, ...context }) =>
    kbName === undefined ? yoga.fetch(request, context) : typed(request, { ...context, kbName });
}
