// Builds with names that were each cut from a large text, and prints the megabytes that stay in memory.
import { gqlQuery } from "gql-braid";

const heap = () => {
  globalThis.gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
};
const before = heap();
for (let index = 0; index < 500; index++) {
  const line = `a_long_column_${index},an_alias_of_${index}: a_long_name_${index},a_long_variable_${index},${"x".repeat(100_000)}`;
  const [column, aliased, variable] = line.split(",");
  gqlQuery(
    [1, 2].map((id) => ({
      operation: `r${id}: rows`,
      variables: { [variable]: id },
      fields: [column, aliased],
    })),
  );
}
console.log(heap() - before);
