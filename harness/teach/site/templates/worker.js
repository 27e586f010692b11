// The web worker of the page that runs a deck. It starts Python, and passes each request to fanfold.

async function fetchOrFail(address, method) {
  const response = await fetch(address, { method });
  if (!response.ok) throw new Error(`${response.url} could not be fetched (status ${response.status}).`);
  return response;
}

async function startPython() {
  const runtime = new URL("../pyodide/", import.meta.url).href;
  // Pyodide would wait for ever if this file were missing, or were served as another type.
  const program = await fetchOrFail(`${runtime}pyodide.asm.wasm`, "HEAD");
  if (program.headers.get("Content-Type") !== "application/wasm") {
    throw new Error(`The web server must serve ${program.url} as application/wasm.`);
  }
  const { loadPyodide } = await import(`${runtime}pyodide.mjs`);
  const pyodide = await loadPyodide({ indexURL: runtime, packageBaseUrl: runtime });
  const archive = await fetchOrFail("python.zip", "GET");
  pyodide.unpackArchive(await archive.arrayBuffer(), "zip", { extractDir: "/packages" });
  return pyodide.runPython(`
import sys
sys.path.insert(0, "/packages")
from fanfold.harness.cli.browser import answer
answer`);
}

let python = null;

self.onmessage = async ({ data: request }) => {
  try {
    python ??= startPython();
    const answer = await python;
    self.postMessage({ request, answer: JSON.parse(answer(JSON.stringify(request))) });
  } catch (error) {
    self.postMessage({ request, failure: String(error.message ?? error) });
  }
};
