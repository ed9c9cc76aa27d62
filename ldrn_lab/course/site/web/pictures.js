// PNG and PDF from a picture's SVG. The converter that JupyterLab uses has no build for browsers, so the
// browser does that work itself.

const MOST_PIXELS = 16e6; // a browser, and above all a phone's, refuses a very large canvas

async function asImage(svg, within = document) {
  const image = within.createElement("img");
  image.src = `data:image/svg+xml;base64,${svg}`;
  await new Promise((onload, onerror) => Object.assign(image, { onload, onerror }));
  return image;
}

const savePicture = {
  async png(svg) {
    const image = await asImage(svg);
    const scale = Math.min(2, Math.sqrt(MOST_PIXELS / (image.width * image.height)));
    const canvas = make("canvas", { width: image.width * scale, height: image.height * scale });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    download("picture.png", await new Promise((done) => canvas.toBlob(done)));
  },

  // A page can make a PDF only by printing. So we print a frame that holds just the picture, at its size.
  async pdf(svg) {
    $("iframe.printing")?.remove();
    const frame = make("iframe", {
      className: "printing",
      ariaHidden: "true",
      tabIndex: -1,
      srcdoc: "<title>picture</title>",
    });
    await new Promise((onload) => document.body.append(Object.assign(frame, { onload })));
    const sheet = frame.contentDocument;
    const image = await asImage(svg, sheet);
    const css = `@page { size: ${image.width}px ${image.height}px; margin: 0 } body { margin: 0 } img { display: block; width: 100% }`;
    sheet.body.append(make("style", {}, css), image);
    notice("widget", "In the print dialogue, choose to save as PDF.");
    frame.contentWindow.print();
  },
};
