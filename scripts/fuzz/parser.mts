// Fuzzes the parser against graphql-js. Usage: tsx scripts/fuzz/parser.mts [seeds] [first seed]
import { compareParsers, damaged, randomDocument } from "../../test/support/documents.mjs";
import { seeded } from "../../test/support/resolvers.mjs";

const [count = 200_000, first = 1_000_000] = process.argv.slice(2).map(Number);
const tally = { same: 0, invalid: 0, refused: 0, disagreed: 0 };
for (let seed = first; seed < first + count && tally.disagreed < 5; seed++) {
  const random = seeded(seed);
  const whole = randomDocument(random);
  for (const text of [whole, damaged(whole, random), damaged(whole, random)]) {
    try {
      tally[compareParsers(text)]++;
    } catch (error) {
      tally.disagreed++;
      console.error(`seed ${seed}: ${JSON.stringify(text)}\n${(error as Error).message.slice(0, 1000)}\n`);
    }
  }
}
console.log(tally);
if (tally.disagreed) process.exitCode = 1;
