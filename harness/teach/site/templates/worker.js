// The web worker of the page that runs a deck. It starts Python, and passes each request to fanfold.

async function startPython() {
  const runtime = new URL("../pyodide/", import.meta.url).href;
  const { loadPyodide } = await import(`${runtime}pyodide.mjs`);
  const pyodide = await loadPyodide({ indexURL: runtime, packageBaseUrl: runtime });
  const archive = await fetch("python.zip");
  if (!archive.ok) throw new Error(`${archive.url} could not be fetched (status ${archive.status})`);
  pyodide.unpackArchive(await archive.arrayBuffer(), "zip", { extractDir: "/packages" });
  return pyodide.runPython(`
import sys
sys.path.insert(0, "/packages")
from fanfold.harness.cli.browser import answer
answer`);
}

const python = startPython();

self.onmessage = async ({ data: request }) => {
  try {
    const answer = await python;
    self.postMessage({ request, answer: JSON.parse(answer(JSON.stringify(request))) });
  } catch (error) {
    self.postMessage({ request, failure: String(error.message ?? error) });
  }
};
