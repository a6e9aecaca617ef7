// The file of `--scalars` for format-4-scalars.ts.
export default {
  JSON: {
    parseValue: (text: string): unknown => JSON.parse(text),
    serialize: (value: unknown) => JSON.stringify(value),
  },
};
