import type { Shape } from './shape';

export function jsonSchemaOf(shape: Shape): string {
  const schema = { $schema: 'https://json-schema.org/draft/2020-12/schema', ...schemaOf(shape) };
  return `${JSON.stringify(schema, null, 2)}\n`;
}

function schemaOf({ scalars, elements, objects, members }: Shape): object {
  const types = [
    ...(objects > 0 ? ['object'] : []),
    ...(elements ? ['array'] : []),
    ...(['string', scalars.has('number') ? 'number' : 'integer', 'boolean', 'null'] as const).filter((type) =>
      scalars.has(type),
    ),
  ];
  const required = [...members].filter(([, { count }]) => count === objects).map(([key]) => key);
  const properties = [...members].map(([key, { shape }]) => [key, schemaOf(shape)] as const);
  return {
    type: types.length > 1 ? types : types[0],
    properties: properties.length > 0 ? Object.fromEntries(properties) : undefined,
    required: required.length > 0 ? required : undefined,
    items: elements && schemaOf(elements),
  };
}
