// Runs seeded crawls and jobs on the last two releases and on today's build. Whatever a release got whole, today's
// build must get whole too. A crawl is whole if it has every row that was there throughout, and a job if each good
// payload is done and no write ran twice. A release may have given a row twice, but today's build may not.
// Usage: tsx scripts/release/whole.mts
import { drawCrawl } from "./crawls.mjs";
import { EXCUSED_CASES, report } from "./excuses.mjs";
import { drawJob } from "./jobs.mjs";
import { builtRelease, loadEntries, RELEASES, type Version } from "./releases.mjs";
import { type Case, Clock, clientFor, Dice } from "./simulation.mjs";

const SUITES = [
  { title: "crawls", draw: drawCrawl, seeds: 1620 },
  { title: "jobs", draw: drawJob, seeds: 432 },
];

const open = (folder: string): Promise<Version> => loadEntries(folder, "client", "bulk", "schema");
const today = await open(".");
const releases = new Map<string, Version>();
for (const release of RELEASES.slice(-2)) releases.set(release, await open(builtRelease(release)));

const clock = new Clock();
// A crawl may warn of a doubt. Only its rows are judged.
console.warn = () => {};

/** What is wrong with the case's result on `version`, if anything. */
function play(drawn: Case, version: Version): Promise<string | undefined> {
  // Waits have a random part.
  const jitter = new Dice(0);
  Math.random = () => jitter.next();
  return clock.run(() =>
    drawn
      .run(version, clientFor(version, drawn), version !== today)
      .catch((error) => `It rejects: ${error.message}`),
  );
}

const failures = new Map<string, string>();
for (const { title, draw, seeds } of SUITES) {
  let whole = 0;
  for (let seed = 0; seed < seeds; seed++) {
    const fresh = (): Case => draw(new Dice(seed), seed);
    const drawn = fresh();
    const fault = await play(drawn, today);
    if (!fault) whole++;
    else
      for (const [release, version] of releases)
        if (!(await play(fresh(), version)))
          failures.set(
            drawn.name,
            `Seed ${seed} is whole on ${release}: ${JSON.stringify(drawn.details)}\n    ${fault}`,
          );
  }
  console.log(
    `Of ${seeds} seeded ${title}, ${whole} are whole today. The rest ran on ${[...releases.keys()].join(" and ")}.`,
  );
}
report(
  failures,
  EXCUSED_CASES.flatMap(({ cases }) => cases),
);
