// Starts Pyodide, and then hands each request to worker.py.

let answer = null;
const fatal = (error) => postMessage({ fatal: String(error?.message ?? error).trim().split("\n").at(-1) });

// Every download goes through here, Pyodide's own too, so that we can count the bytes and notice a failure.
function watchDownloads(total) {
  const plain = fetch;
  let bytes = 0;
  self.fetch = async (address, options) => {
    const response = await plain(address, options).catch((error) => (fatal(error), Promise.reject(error)));
    if (!response.ok) fatal(`${new URL(response.url).pathname} gave error ${response.status}`);
    const transform = (chunk, stream) => {
      bytes += chunk.length;
      postMessage({ progress: (0.7 * bytes) / total });
      stream.enqueue(chunk);
    };
    return new Response(response.body.pipeThrough(new TransformStream({ transform })), response);
  };
  // Pyodide only warns if the browser refuses its WebAssembly, and then waits for ever.
  console.warn = (words) => /wasm instantiation failed/.test(words) && fatal("the browser refused its WebAssembly");
}

async function start({ packages, onDemand, bytes }) {
  watchDownloads(bytes);
  const download = fetch(packages).then((response) => response.arrayBuffer());
  const { loadPyodide } = await import("./python/pyodide.mjs");
  const pyodide = await loadPyodide({ env: { TQDM_DISABLE: "1" }, stdin: () => null });
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  const install = (buffer) => pyodide.unpackArchive(buffer, "zip", { extractDir });
  install(await download);
  postMessage({ progress: 0.85 });

  // An import cannot wait for a promise, so this request blocks. A worker is allowed to.
  function fetchNow(name) {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "arraybuffer" });
    request.open("GET", onDemand[name], false);
    request.send();
    if (request.status !== 200) throw new Error(`${name} could not be downloaded.`);
    install(request.response);
  }
  const worker = pyodide.pyimport("ldrn_lab.course.site.worker");
  worker.prepare(Object.keys(onDemand), fetchNow);
  answer = worker.answer;
}

onmessage = async ({ data }) => {
  try {
    postMessage({ reply: answer ? answer(data) : await start(data) });
  } catch (error) {
    if (!answer || error.name !== "PythonError") return fatal(error);
    postMessage({ error: error.message.trim().split("\n").at(-1).replace(/^[\w.]*InputError: /, "") });
  }
};
