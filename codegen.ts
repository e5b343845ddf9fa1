import type { CodegenConfig } from '@graphql-codegen/cli';

const config: CodegenConfig = {
  schema: 'schema/*.graphql',
  generates: {
    'src/api/graphql/types.generated.ts': {
      plugins: ['typescript', 'typescript-resolvers'],
      config: {
        useTypeImports: true,
        enumsAsTypes: true,
        immutableTypes: true,
        disableDescriptions: true,
        useIndexSignature: true,
        scalars: { File: 'unknown' },
        contextType: './models.ts#Context',
        mapperTypeSuffix: 'Model',
        mappers: Object.fromEntries(
          [
            'KnowledgeBase',
            'Counts',
            'Term',
            'Annotation',
            'Rewriting',
            'Axiom',
            'Class',
            'Document',
            'LoggedChange',
            'Verdict',
            'Explanation',
            'Consistency',
            'Unsatisfiability',
            'ClassExpression',
            'Property',
            'Individual',
            'IndividualConnection',
            'Types',
            'PropertyValueConnection',
          ].map((type) => [type, `./models.ts#${type}`]),
        ),
      },
    },
  },
};

export default config;
