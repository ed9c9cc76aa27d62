// The page's side of the worker in which Python runs. Jobs wait in one queue, so none is lost while it loads.

class Stopped extends Error {}
class Unavailable extends Error {}

const python = {
  available: Boolean(LIVE) && location.protocol !== "file:",
  worker: null,
  jobWorker: null, // the one in which the current job began
  ready: null,
  waiting: null, // how to settle the request that the worker has in hand
  queue: Promise.resolve(),
  onOutput: null, // a job that runs a cell sets this, to get its outputs as they come

  start() {
    if (this.worker || !this.available) return;
    const bar = make("progress", { max: 1, value: 0, ariaLabel: "Loading Python" });
    notice("loading", "Loading Python ", bar);
    try {
      this.worker = new Worker(`worker.js?${LIVE.version}`, { type: "module" });
    } catch (error) {
      return this.fail(error.message);
    }
    this.worker.onerror = (event) => this.fail(event.message ?? "its script did not load");
    this.worker.onmessage = ({ data }) => {
      if ("progress" in data) bar.value = data.progress;
      else if ("fatal" in data) this.crashed(data.fatal);
      else if ("output" in data) this.onOutput?.(data.output);
      else this.waiting.resolve(data.reply);
    };
    this.ready = this.post(LIVE).then(() => {
      removeNotice("loading");
      document.body.dataset.python = "ready";
      dispatchEvent(new Event("python-ready"));
    });
    this.ready.catch(() => {}); // `fail` has said why
  },

  post(message) {
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.worker.postMessage(message);
    });
  },

  async call(request) {
    if (this.worker !== this.jobWorker) throw new Stopped(); // Stop was pressed between two of a job's calls
    const { value, error } = JSON.parse(await this.post(JSON.stringify(request)));
    if (error) throw new Error(error);
    return value;
  },

  // `job` gets a function that calls worker.py. It has the worker to itself until it ends.
  run(job) {
    const result = this.queue.then(async () => {
      this.start();
      if (!this.available) throw new Unavailable();
      await this.ready;
      this.jobWorker = this.worker;
      const stop = button("Stop", () => this.stop());
      const slow = setTimeout(() => notice("slow", "Python is still working. ", stop), 3000);
      try {
        return await job((...request) => this.call(request));
      } finally {
        clearTimeout(slow);
        removeNotice("slow");
        this.onOutput = null;
      }
    });
    this.queue = result.catch(() => {});
    return result;
  },

  // A static host cannot let us interrupt Python, so we end the worker and start another.
  // Widgets are then rebuilt from their stored states.
  stop(reason = new Stopped()) {
    this.worker?.terminate();
    this.worker = null;
    delete document.body.dataset.python;
    removeNotice("loading");
    this.waiting?.reject(reason);
    this.start();
  },

  crashed(why) {
    if (document.body.dataset.python !== "ready") this.fail(why);
    else this.stop(new Error(`Python stopped, and was started again (${why}).`));
  },

  fail(why) {
    this.available = false;
    this.stop(new Unavailable());
    document.body.dataset.python = "failed";
    document.documentElement.classList.remove("is-live");
    const effect = "Widgets fall back to their recordings, and code is saved but not checked.";
    notice("failure", `Python could not start (${why}). ${effect} Reload to try again.`);
    catchUp(); // so that each cell says so too
  },
};
document.documentElement.classList.toggle("is-live", python.available);
