// The page's side of the worker in which Python runs. Jobs wait in one queue, so none is lost while it loads.

class Stopped extends Error {}
class Unavailable extends Error {}

const python = {
  available: Boolean(LIVE) && location.protocol !== "file:",
  worker: null,
  ready: null,
  waiting: null, // how to settle the request that the worker has in hand
  queue: Promise.resolve(),

  start() {
    if (this.worker || !this.available) return;
    const bar = make("progress", { max: 1, value: 0 });
    notice("loading", "Loading Python ", bar);
    try {
      this.worker = new Worker(LIVE.worker, { type: "module" });
    } catch (error) {
      return this.fail(error.message);
    }
    this.worker.onerror = (event) => this.fail(event.message ?? "its script did not load");
    this.worker.onmessage = ({ data }) => {
      if ("progress" in data) bar.value = data.progress;
      else if ("fatal" in data) this.crashed(data.fatal);
      else if ("error" in data) this.waiting.reject(new Error(data.error));
      else this.waiting.resolve(data.reply);
    };
    this.ready = this.post(LIVE).then(() => {
      notice("loading");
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

  // `job` gets a function that calls worker.py. It has the worker to itself until it ends.
  run(job) {
    const result = this.queue.then(async () => {
      this.start();
      if (!this.available) throw new Unavailable();
      await this.ready;
      const stop = make("button", { onclick: () => this.stop() }, "Stop");
      const slow = setTimeout(() => notice("slow", "Python is still working. ", stop), 3000);
      try {
        return await job(async (...request) => JSON.parse(await this.post(JSON.stringify(request))));
      } finally {
        clearTimeout(slow);
        notice("slow");
      }
    });
    this.queue = result.catch(() => {});
    return result;
  },

  // A static host cannot let us interrupt Python, so we end the worker. Widgets are rebuilt from their stored states.
  stop(reason = new Stopped()) {
    this.worker?.terminate();
    this.worker = null;
    delete document.body.dataset.python;
    notice("loading");
    this.waiting?.reject(reason);
    this.start();
  },

  crashed(why) {
    if (document.body.dataset.python === "ready") this.stop(new Error(`Python stopped, and was started again (${why}).`));
    else this.fail(why);
  },

  fail(why) {
    this.available = false;
    this.stop(new Unavailable());
    document.body.dataset.python = "failed";
    document.documentElement.classList.remove("is-live");
    notice("failure", `Python could not start (${why}). Widgets fall back to their recordings, and code is saved but not checked. Reload to try again.`);
  },
};
document.documentElement.classList.toggle("is-live", python.available);
