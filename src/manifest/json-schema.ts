import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
import type { GenericSchema } from 'valibot';
import { manifestSchema, npmOverrides } from './schema.ts';

function convert(schema: GenericSchema, definitions?: Record<string, GenericSchema>): JsonSchema {
  const { $schema: _, ...converted } = toJsonSchema(schema, {
    typeMode: 'output',
    errorMode: 'ignore',
    definitions,
    overrideSchema: ({ valibotSchema: part }) => {
      if (part.type === 'lazy') return { $ref: '#/$defs/npmOverrides' };
      if (part.type !== 'map' || !('value' in part)) return undefined;
      return { type: 'object', additionalProperties: convert(part.value as GenericSchema) };
    },
  });
  return converted;
}

/** What editors need to complete and check `resolve.yaml`. */
export function manifestJsonSchema(): string {
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'resolve.yaml',
    ...convert(manifestSchema, { npmOverrides }),
    type: ['object', 'null'],
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}
