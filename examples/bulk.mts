// A lookup job and a nested crawl, against a server that answers 502 above 40 roots and allows 60 requests a second.
import { Presets, SingleBar } from "cli-progress";
import { gqlQuery, types } from "gql-braid";
import { type Progress, paginate, requestAll } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { issueSchema } from "./issues.mjs";
import { startLimited } from "./limited-server.mjs";

// It draws only on a terminal.
const bar = new SingleBar(
  { format: "{bar} {value}/{total} | {requests} requests{waiting}" },
  Presets.shades_classic,
);

function onProgress({ settled, total = settled, requests, waitingMs }: Progress): void {
  const details = { requests, waiting: waitingMs ? `, waiting ${waitingMs} ms` : "" };
  if (!bar.isActive) bar.start(total, settled, details);
  bar.setTotal(total);
  bar.update(settled, details);
}

const server = await startLimited(issueSchema, { maxRoots: 40, quota: { requests: 60, windowMs: 1000 } });
const client = createClient({ url: server.url });
try {
  const lookups = Array.from({ length: 5000 }, (_, number) =>
    gqlQuery({ operation: "issue", variables: { number }, fields: ["title"] }),
  );
  const outcomes = await requestAll(client, lookups, { onProgress });
  bar.stop();
  const done = outcomes.filter(({ status }) => status === "done");
  const { requests } = server.stats;
  console.log(`Lookups: ${done.length} of ${lookups.length} done in ${requests} requests.`);

  const pageInfo = "pageInfo { hasNextPage endCursor }";
  const comments = { "comments(first: 10)": [{ nodes: types.list(["body"]) }, pageInfo] } as const;
  const { issues } = await paginate(
    client,
    gqlQuery({ "issues(first: 100)": [{ nodes: types.list(["id", comments]) }, pageInfo] }),
    { onProgress },
  );
  bar.stop();
  const count = issues.nodes.flatMap((issue) => issue.comments.nodes).length;
  console.log(
    `Crawl: ${issues.nodes.length} issues and ${count} comments in ${server.stats.requests - requests} requests.`,
  );
} finally {
  bar.stop();
  server.stop();
}
