// The one script that index.html loads.

import start from "piste-app";

import { isolate } from "./isolation.ts";
import { adoptEditorStyles } from "./styles.ts";

function explain(error: unknown): void {
  const notice = document.getElementById("boot") ?? document.body.appendChild(document.createElement("p"));
  notice.setAttribute("role", "alert");
  const cause = error instanceof Error ? error.message : String(error);
  notice.textContent = `Piste could not start (${cause}). Reload the page to try again; your saved work is untouched.`;
}

try {
  if ((await isolate()) === "stay") {
    adoptEditorStyles();
    await start({ module_or_path: "app_bg.wasm" });
    document.getElementById("boot")?.remove();
  }
} catch (error) {
  explain(error);
}
