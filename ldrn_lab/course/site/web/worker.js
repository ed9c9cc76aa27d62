// Starts Pyodide, and then hands each request to worker.py.

let answer = null;
const fatal = (error) =>
  postMessage({
    fatal: String(error?.message ?? error)
      .trim()
      .split("\n")
      .at(-1),
  });
const show = (kind, content) => postMessage({ output: { kind, content } });
const failing = (error) => {
  fatal(error);
  throw error;
};

// This script's address ends with the export's version, and so does that of everything that it fetches.
const versioned = (address) => Object.assign(new URL(address, location), { search: location.search }).href;

// Every download goes through here, Pyodide's own too, so that we can count the bytes and notice a failure.
function watchDownloads(total) {
  const plainFetch = fetch;
  let bytes = 0;
  self.fetch = async (address, options) => {
    const response = await plainFetch(versioned(address), options).catch(failing);
    const { pathname } = new URL(response.url);
    if (!response.ok) failing(new Error(`${pathname} gave error ${response.status}`));
    const transform = (chunk, stream) => {
      bytes += chunk.length;
      postMessage({ progress: (0.7 * bytes) / total });
      stream.enqueue(chunk);
    };
    // A browser compiles WebAssembly only if it comes with this type, which some servers do not know.
    const headers = pathname.endsWith(".wasm") ? { "Content-Type": "application/wasm" } : response.headers;
    return new Response(response.body.pipeThrough(new TransformStream({ transform })), { headers });
  };
  // If its WebAssembly is refused, Pyodide only logs a warning, and then waits for ever.
  const { instantiateStreaming } = WebAssembly;
  WebAssembly.instantiateStreaming = (...all) => instantiateStreaming(...all).catch(failing);
  return () => (self.fetch = plainFetch);
}

async function start({ onDemand, bytes }) {
  const stopWatching = watchDownloads(bytes);
  const packages = fetch("python/packages.zip").then((response) => response.arrayBuffer());
  const scripts = ["python/pyodide.js", "python/pyodide.asm.js"].map((name) => import(versioned(name)));
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(scripts);
  const indexURL = new URL("python/", location).href;
  const pyodide = await loadPyodide({ indexURL, createPyodideModule, stdin: () => null });
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  const install = (buffer) => pyodide.unpackArchive(buffer, "zip", { extractDir });
  install(await packages);
  stopWatching();
  postMessage({ progress: 0.85 });

  // An import cannot wait for a promise, so this request blocks. A worker is allowed to.
  function fetchNow(name) {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "arraybuffer" });
    request.open("GET", versioned(`python/${name}.zip`), false);
    request.send();
    if (request.status !== 200) throw new Error(`${name} could not be downloaded.`);
    install(request.response);
  }
  const worker = pyodide.pyimport("ldrn_lab.course.site.worker");
  worker.prepare(onDemand, fetchNow);
  answer = worker.answer;
}

onmessage = async ({ data }) => {
  try {
    postMessage({ reply: answer ? answer(data, show) : await start(data) });
  } catch (error) {
    fatal(error);
  }
};
