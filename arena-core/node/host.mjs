// A host for the engine module that knows only what docs/embedding.md says.
import { existsSync, readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";

export const NONE = 0xffffffff;
export const KIND = { hole: 0, terminal: 1, application: 2, continuation: 3, suspension: 4 };
export const UNLIMITED = -1n;

function instantiate(module, memory, mayBlock) {
  return new WebAssembly.Instance(module, { env: { memory, js_allow_block: () => mayBlock } }).exports;
}

if (!isMainThread) {
  const engine = instantiate(workerData.module, workerData.memory, 1);
  parentPort.postMessage(engine.connectArena(workerData.header));
  engine.workerLoop();
}

export class Host {
  constructor(maximum = 65536) {
    this.module = new WebAssembly.Module(readFileSync(process.env.PISTE_ENGINE));
    this.memory = new WebAssembly.Memory({ initial: 256, maximum, shared: true });
    this.engine = instantiate(this.module, this.memory, 0);
  }

  /** Starts workers on a new arena, until the test ends. */
  async start(test, count, capacity = 1024) {
    this.header = this.engine.initArena(capacity) >>> 0;
    const data = { module: this.module, memory: this.memory, header: this.header };
    const workers = Array.from({ length: count }, () => new Worker(new URL(import.meta.url), { workerData: data }));
    test.after(() => Promise.all(workers.map((worker) => worker.terminate())));
    return Promise.all(workers.map((worker) => new Promise((resolve) => worker.once("message", resolve))));
  }

  word(index) {
    return Atomics.load(new Uint32Array(this.memory.buffer, this.header), index);
  }

  parse(text) {
    const open = [null];
    for (const char of text.replace(/\s/g, "")) {
      if (char === "(") {
        open.push(null);
        continue;
      }
      const term = char === ")" ? open.pop() : this.leaf(char);
      const fun = open.pop();
      open.push(fun === null ? term : this.engine.allocCons(fun, term));
    }
    return open[0];
  }

  leaf(name) {
    return "SKI".includes(name) ? this.engine.allocTerminal("SKI".indexOf(name) + 1) : this.engine.allocVariable(name.codePointAt(0));
  }

  /** Leaves as a tree, and distinct subterms. */
  measure(root) {
    const sizes = new Map();
    const size = (id) => {
      if (!sizes.has(id)) {
        const isLeaf = this.engine.kindOf(id) === KIND.terminal;
        sizes.set(id, isLeaf ? 1n : size(this.engine.leftOf(id)) + size(this.engine.rightOf(id)));
      }
      return sizes.get(id);
    };
    return { size: size(root), nodes: sizes.size };
  }

  async pull() {
    for (;;) {
      const packed = this.engine.hostPull();
      if (packed !== -1n) {
        return { request: Number(BigInt.asUintN(32, packed >> 32n)), node: Number(BigInt.asUintN(32, packed)) };
      }
      await setImmediate();
    }
  }

  /** The next completion that is not a Suspension. Those before it are resumed. */
  async finish() {
    for (;;) {
      const completion = await this.pull();
      if (this.engine.kindOf(completion.node) !== KIND.suspension) return completion;
      this.engine.hostSubmit(completion.node, completion.request, 0);
    }
  }
}

export function numeral(n) {
  return `(${"S(S(KS)K)(".repeat(n - 1)}I${")".repeat(n - 1)})`;
}

export function tower(...numerals) {
  return `${numerals.map(numeral).join("")}II`;
}

/** The lines of a file of ../shared/cases, or null without that folder. */
export function cases(name) {
  const path = new URL(`../../../shared/cases/${name}`, import.meta.url);
  return existsSync(path) ? readFileSync(path, "utf8").trim().split("\n").map((line) => JSON.parse(line)) : null;
}
