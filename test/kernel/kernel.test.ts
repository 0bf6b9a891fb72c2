import { afterAll, expect, test } from "vitest";
import { KernelClient } from "../../src/kernel/kernel-client.js";

const kernel = await KernelClient.start("notebooks", process.env);
afterAll(() => kernel.stop());

async function execute(code, onMessage = () => undefined) {
  const messages = [];
  const ok = await kernel.execute(code, 120, (message) => {
    messages.push(message);
    onMessage(message);
  });
  return {
    ok,
    messages,
    text: messages.map(({ content }) => content.text ?? content.data?.["text/plain"] ?? "").join(""),
  };
}

const SETUP = `import { fit, garch, sample, simulate } from "garchlab";
import { frame, progress } from "garchlab/notebook";
const model = { variance: garch(), mean: "zero" } as const;
const { returns } = simulate(model, { omega: 0.1, alpha: 0.1, beta: 0.8 }, { length: 500 });`;

test("a cell that prints 20,000 lines loses none", async () => {
  const { text } = await execute("for (let line = 0; line < 20000; line++) console.log(String(line));");
  expect(text.trim().split("\n")).toEqual(Array.from({ length: 20_000 }, (_, line) => String(line)));
});

test("a cell can run twice, and a fit or a frame as its last value is a table", async () => {
  for (const cell of [SETUP, SETUP]) expect((await execute(cell)).ok).toBe(true);
  for (const [cell, expected] of [
    ["fit(returns, model)", "omega"],
    ['frame([{ index: "<b>", values: 1 / 3 }])', "0.3333"],
  ]) {
    const { messages } = await execute(cell);
    const html = messages.find(({ type }) => type === "display_data").content.data["text/html"];
    expect(html).toContain(`${expected}</td>`);
    expect(html).not.toContain("><b></td>");
  }
});

test("progress updates in place, and an interrupt really stops the sampler", async () => {
  await execute(`${SETUP}\nconst seen = { calls: 0 };`);
  const cell = `const bar = progress("MCMC");
    await sample(returns, model, { draws: 9e6, onProgress: (share) => { seen.calls++; bar(share); } });`;
  let updates = 0;
  const { ok, messages } = await execute(cell, ({ type }) => {
    if (type === "update_display_data" && ++updates === 3) kernel.interrupt();
  });
  expect(ok).toBe(false);
  expect(new Set(messages.flatMap(({ content }) => content.transient?.display_id ?? [])).size).toBe(1);
  // tslab drops cells for a moment after an error.
  await new Promise((resolve) => setTimeout(resolve, 600));
  const later = await execute(
    "const before = seen.calls; await new Promise((done) => setTimeout(done, 500)); console.log(String(seen.calls - before));",
  );
  expect(later.text).toBe("0\n");
  expect((await execute("await sample(returns, model, { draws: 20 });")).ok).toBe(true);
});
