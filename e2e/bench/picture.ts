// What the visualiser costs the main thread, read from Chromium's trace of its tasks.

import type { Page } from "@playwright/test";

import { report, sourceLink, withPage } from "../support/bench.ts";

interface TraceEvent {
  name: string;
  tid: number;
  /** The start, the duration and the thread's CPU time, in microseconds. */
  ts: number;
  dur?: number;
  tdur?: number;
}

/** The page's tasks during `act`, and the times at which it finished a frame. */
async function traced(page: Page, act: () => Promise<void>): Promise<{ tasks: TraceEvent[]; frames: number[] }> {
  const browser = page.context().browser();
  if (!browser) throw new Error("the page has no browser");
  await browser.startTracing(page, { categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
  await act();
  const events: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const main = events.find((event) => event.name === "Commit")?.tid;
  const named = (name: string): TraceEvent[] => events.filter((event) => event.tid === main && event.name === name);
  return { tasks: named("RunTask"), frames: named("Commit").map((event) => event.ts).toSorted((a, b) => a - b) };
}

/** The CPU time between one frame and the next, in milliseconds, that 19 frames in 20 stay within. */
async function frameCost(page: Page, act: () => Promise<void>): Promise<number> {
  const { tasks, frames } = await traced(page, act);
  if (frames.length < 20) throw new Error(`only ${frames.length} frames were drawn`);
  const costs = frames.slice(1).map((end, n) => {
    const own = tasks.filter((task) => task.ts > (frames[n] ?? 0) && task.ts <= end);
    return own.reduce((sum, task) => sum + (task.tdur ?? 0), 0) / 1000;
  });
  return costs.toSorted((a, b) => a - b)[Math.floor(costs.length * 0.95)] ?? Infinity;
}

/** An irregular term of variables, so that few of its subterms are equal. */
function bush(leaves: number, seed: number): string {
  if (leaves === 1) return "abcdefgh"[seed % 8] ?? "a";
  const next = (seed * 48271) % 2147483647;
  const left = Math.max(1, Math.floor(leaves * (0.3 + (next % 400) / 1000)));
  return `${bush(left, next + 1)} (${bush(leaves - left, next + 2)})`;
}

async function settled(page: Page, step?: number): Promise<void> {
  if (step !== undefined) await page.locator(`[data-testid=steps][data-value="${step}"]`).waitFor();
  await page.locator("[data-testid=graph][data-moving=false]").waitFor();
}

await withPage(async (page) => {
  await page.goto(sourceLink(`SII(SII) (${bush(5000, 1)})`, 0));
  const graph = page.getByTestId("graph");
  await graph.getByRole("combobox").selectOption("2000");
  await page.waitForFunction(() => Number(document.querySelector<HTMLElement>("[data-testid=graph]")?.dataset.nodes) >= 2000);
  await settled(page);

  const stepping = await frameCost(page, async () => {
    for (let step = 1; step <= 5; step++) {
      await page.keyboard.press("ArrowRight");
      await settled(page, step);
    }
  });
  report({ name: "Frame with 2,000 nodes, stepping", value: stepping, unit: "ms", atMost: 16 });

  await graph.getByRole("application").hover();
  const panning = await frameCost(page, async () => {
    const box = await graph.boundingBox();
    await page.mouse.down();
    for (let n = 0; n < 60; n++) await page.mouse.move((box?.x ?? 0) + 400 + (n % 20), (box?.y ?? 0) + 150 + (n % 7));
    await page.mouse.up();
  });
  report({ name: "Frame with 2,000 nodes, panning", value: panning, unit: "ms", atMost: 16 });
});

await withPage(async (page) => {
  // The last redex of this lies a million levels down.
  await page.goto(sourceLink("1000000 f (K x y)", 0));
  await settled(page, 0);
  const { tasks } = await traced(page, async () => {
    await page.getByTestId("run").click();
    await page.getByTestId("graph").getByText(/in 1,000,00\d nodes/).waitFor();
    await page.getByTestId("back").click();
    await page.locator("[data-testid=graph] .above").waitFor();
    await page.getByTestId("view-tree").click();
    await settled(page);
    await page.locator("[data-testid=graph] .above").click();
    await settled(page);
  });
  const longest = tasks.reduce((most, task) => Math.max(most, task.dur ?? 0), 0) / 1000;
  report({ name: "Longest task with a million-node term", value: longest, unit: "ms", atMost: 50 });
});
