// The parts of jsonld.js that expand a document. Its main module would load an HTTP client as well.

declare module 'jsonld/lib/ContextResolver.js' {
  export default class ContextResolver {
    constructor(options: { sharedCache: Map<string, unknown> });
  }
}

declare module 'jsonld/lib/context.js' {
  const api: {
    getInitialContext(options: { processingMode: string }): object;
    process(input: { activeCtx: object; localCtx: unknown; options: object }): Promise<object>;
  };
  export default api;
}

declare module 'jsonld/lib/expand.js' {
  const api: { expand(input: { activeCtx: object; element: unknown; options: object }): Promise<unknown> };
  export default api;
}
