// A Worker of your own, with Ontolite's API under /kb and one route that calls Ontolite directly.
import { open } from 'ontolite';
import api from 'ontolite/worker';

interface Env {
  readonly ADMIN_TOKEN: string;
  readonly LIBSQL_URL: string;
  readonly LIBSQL_AUTH_TOKEN?: string;
}

export default {
  async fetch(request: Request, env: Env): Promise<Response> {
    const url = new URL(request.url);
    if (url.pathname.startsWith('/kb/')) {
      url.pathname = url.pathname.slice('/kb'.length);
      return api.fetch(new Request(url, request), env);
    }
    const ontolite = await open({ url: env.LIBSQL_URL, authToken: env.LIBSQL_AUTH_TOKEN });
    try {
      return Response.json((await ontolite.kb().answers('q(?x) :- Ship(?x)')).rows.flat());
    } finally {
      ontolite.close();
    }
  },
};
